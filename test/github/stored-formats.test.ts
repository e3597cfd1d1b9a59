import { describe, expect, it } from "vitest";
import { readMarker, topicOf, withMarker } from "../../src/github/conversation/markers.js";
import { codesShownTo, readRecord, withRecord } from "../../src/github/conversation/record.js";
import { decodeExternalId, encodeExternalId } from "../../src/github/subject.js";

// These are on GitHub for good. A later release may add to them, but must never need one changed.

describe("comment markers, version 1", () => {
  it("are written so", () => {
    expect(withMarker({ topic: topicOf("abc"), state: "open" }, "Text")).toBe(
      "<!-- bindwatch:v1 ba7816bf8f01cfea4141 open -->\nText",
    );
  });

  it.each([
    ["<!-- bindwatch:v1 ba7816bf8f01cfea4141 open -->\nText", { topic: "ba7816bf8f01cfea4141", state: "open" }],
    ["<!-- bindwatch:v1 summary gone -->\r\nText", { topic: "summary", state: "gone" }],
  ])("are read: %j", (body, marker) => {
    expect(readMarker(body)).toEqual({ ...marker, text: "Text" });
  });

  it.each(["Quoted:\n<!-- bindwatch:v1 summary open -->\n", "<!-- bindwatch:v2 summary open -->\n"])(
    "are not %j",
    (body) => {
      expect(readMarker(body)).toBeUndefined();
    },
  );
});

describe("a comment's record, version 1", () => {
  const line =
    '<!-- bindwatch:v1 record {"shown":[{"codes":["aa"],"after":0,"until":7},{"codes":["bb"],"after":7}],"places":{"cc":["dd"]}} -->\n';

  it("is read and written so", () => {
    const { record, text } = readRecord(`${line}Text`);
    expect([7, 8].map((reply) => codesShownTo(record, reply))).toEqual([["aa"], ["bb"]]);
    expect(withRecord(record, text)).toBe(`${line}Text`);
  });

  it("shows nothing if it is damaged", () => {
    expect(readRecord(`${line.replace("[", "")}Text`)).toEqual({ record: { shown: [] }, text: "Text" });
  });
});

describe("check runs' external ids, version 1", () => {
  const [head, base] = ["a".repeat(40), "b".repeat(40)];

  it.each([
    ["bindwatch/v1/pull/12/guid", { kind: "pull", head, number: 12 }],
    [`bindwatch/v1/merge-group/${base}/guid`, { kind: "merge-group", head, base }],
    [`bindwatch/v1/merge-group/${base}/guid/release/1`, { kind: "merge-group", head, base, target: "release/1" }],
    [`bindwatch/v1/push/${base}/guid`, { kind: "push", head, base }],
  ])("%s is written and read", (id, subject) => {
    expect(encodeExternalId(subject, "guid")).toBe(id);
    expect(decodeExternalId(id, head)).toEqual(subject);
  });

  it.each([null, "", "bindwatch/v2/pull/12/guid", "bindwatch/v1/push/12/guid"])("%j is not one", (id) => {
    expect(decodeExternalId(id, head)).toBeUndefined();
  });
});

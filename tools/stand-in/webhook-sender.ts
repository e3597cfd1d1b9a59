import { createHmac, randomUUID } from "node:crypto";
import type { WebhookEvent } from "./events.js";

export interface Delivery {
  readonly id: bigint;
  readonly guid: string;
  readonly event: WebhookEvent;
  readonly deliveredAt: Date;
  /** 0 when nothing answered. */
  readonly status: number;
  readonly milliseconds: number;
}

/** Signs and sends webhooks, and remembers each attempt. Like GitHub, it never repeats one unasked. */
export class WebhookSender {
  readonly secret = randomUUID();
  readonly deliveries: Delivery[] = [];
  /** Where the App listens. While it is unset, deliveries fail. */
  url: string | undefined;

  async deliver(event: WebhookEvent, guid: string = randomUUID(), secret: string = this.secret): Promise<Delivery> {
    const body = JSON.stringify(event.payload);
    const headers = {
      "content-type": "application/json",
      "x-github-event": event.name,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    };
    const started = performance.now();
    const status = await this.post({ method: "POST", headers, body, signal: AbortSignal.timeout(10_000) });
    const milliseconds = performance.now() - started;
    // Real ids exceed 2^53. These are odd, so none survives being read as a number.
    const id = 2n ** 60n + BigInt(this.deliveries.length * 2 + 1);
    const delivery = { id, guid, event, deliveredAt: new Date(), status, milliseconds };
    this.deliveries.push(delivery);
    return delivery;
  }

  private async post(request: RequestInit): Promise<number> {
    try {
      const response = this.url === undefined ? undefined : await fetch(this.url, request);
      await response?.arrayBuffer();
      return response?.status ?? 0;
    } catch {
      return 0;
    }
  }
}

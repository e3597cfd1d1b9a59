// tree-sitter's runtime and one grammar behind the few calls that src/syntax/grammar/wasm.ts makes.

// WASI has no dup, which only the runtime's debugging output uses.
#define dup(descriptor) (descriptor)
// Queries are left out, which saves compiling them.
#include "alloc.c"
#include "get_changed_ranges.c"
#include "language.c"
#include "lexer.c"
#include "node.c"
#include "parser.c"
#include "stack.c"
#include "subtree.c"
#include "tree_cursor.c"
#include "tree.c"
#include "wasm_store.c"

#define EXPORT(name) __attribute__((export_name(name)))

const TSLanguage *grammar(void);

static const uint32_t chunk_bytes = 512;

static TSLanguage language;
static TSParser *parser;
static TSTree *tree;
static TSTreeCursor cursor;
static char *text;
static uint32_t text_bytes;
static size_t is_cancelled;

// See lex-step.h.
bool lex_has_accepted;
int32_t lex_next_state;

static bool lex(bool (*step)(TSLexer *, TSStateId), TSLexer *lexer, int32_t state) {
  for (lex_has_accepted = false; state >= 0; state = lex_next_state) {
    lex_next_state = -1;
    lex_has_accepted = step(lexer, state);
  }
  return lex_has_accepted;
}

static bool lex_token(TSLexer *lexer, TSStateId state) { return lex(grammar()->lex_fn, lexer, state); }
static bool lex_keyword(TSLexer *lexer, TSStateId state) { return lex(grammar()->keyword_lex_fn, lexer, state); }

static bool is_recovering(void) {
  for (StackVersion version = 0; version < ts_stack_version_count(parser->stack); version++) {
    if (ts_stack_error_cost(parser->stack, version) == 0) return false;
  }
  return !parser->finished_tree.ptr;
}

// Recovery from an error, whose result is not used, can take quadratic time. So the text is given in chunks, and the
// parse is cancelled when no reading is left without an error.
static const char *read_chunk(void *payload, uint32_t start, TSPoint point, uint32_t *length) {
  if (is_recovering()) is_cancelled = 1;
  uint32_t rest = start < text_bytes ? text_bytes - start : 0;
  *length = rest < chunk_bytes ? rest : chunk_bytes;
  return text + start;
}

// Gives the place to write the next text, as UTF-16.
EXPORT("reserve") char *reserve(uint32_t bytes) {
  text_bytes = bytes;
  return text = ts_realloc(text, bytes + 1);
}

// If the text has no error, puts the cursor on its root.
EXPORT("parse") bool parse(void) {
  if (!parser) {
    language = *grammar();
    language.lex_fn = lex_token;
    language.keyword_lex_fn = lex_keyword;
    parser = ts_parser_new();
    ts_parser_set_language(parser, &language);
    ts_parser_set_cancellation_flag(parser, &is_cancelled);
  }
  ts_tree_delete(tree);
  ts_parser_reset(parser);
  is_cancelled = 0;
  tree = ts_parser_parse(parser, NULL, (TSInput){NULL, read_chunk, TSInputEncodingUTF16});
  if (!tree || ts_node_has_error(ts_tree_root_node(tree))) return false;
  ts_tree_cursor_reset(&cursor, ts_tree_root_node(tree));
  return true;
}

EXPORT("gotoFirstChild") bool goto_first_child(void) { return ts_tree_cursor_goto_first_child(&cursor); }
EXPORT("gotoNextSibling") bool goto_next_sibling(void) { return ts_tree_cursor_goto_next_sibling(&cursor); }
EXPORT("gotoParent") bool goto_parent(void) { return ts_tree_cursor_goto_parent(&cursor); }
EXPORT("nodeTypeId") uint32_t node_type_id(void) { return ts_node_symbol(ts_tree_cursor_current_node(&cursor)); }
EXPORT("nodeType") const char *node_type(void) { return ts_node_type(ts_tree_cursor_current_node(&cursor)); }

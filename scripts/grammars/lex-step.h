// A generated lexer is one loop around thousands of branches, which takes half a minute to compile to WebAssembly.
// With this start it makes one move and returns, and `lex` in entry.c is the loop.

extern bool lex_has_accepted;
extern int32_t lex_next_state;

#undef START_LEXER
#define START_LEXER()                   \
  bool result = lex_has_accepted;       \
  bool skip = false;                    \
  bool eof = false;                     \
  int32_t lookahead = lexer->lookahead; \
  if (false) {                          \
  next_state:                           \
    lexer->advance(lexer, skip);        \
    lex_next_state = state;             \
    return result;                      \
  }

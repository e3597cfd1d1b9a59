#ifndef LIBRARY_H
#define LIBRARY_H
#ifdef __cplusplus
extern "C" {
#endif

#define TEN 10
#define EIGHT 010
#define WIDE 10ULL
#define BELOW -1
#define RATIO 1.5f
#define GREETING "hi"

enum Colour { red, green = 5, blue };
typedef enum { off, on } Switch;
struct stat { int size; };
int stat(struct stat *into);
struct Outer {
    struct Inner { short z; } inner;
    union { int whole; float part; };
    unsigned flag : 3;
    char name[TEN];
};
typedef struct { int q; } Plain, *PlainRef;
typedef struct Node Node;
struct Node { Node *next; };
typedef int (*Callback)(void *, ...);

int grid[2][3], *cursor;
const char *const fixed = "a;b}";
unsigned const long long int big = 1;
/* int hidden(void); */
#if 0
int hidden(void);
#endif

static inline __attribute__((unused)) signed char tiny(void) { if (1) { return '}'; } return 0; }
void takes(int cells[3], const char *text, long number, long double precise, _Bool yes, struct Opaque *handle);
int (*pick(int which))(short);
int loose();
int guarded(void)
{
#ifdef SOMETHING
    if (1) {
#else
    if (2) {
#endif
    }
    return 0;
}
double last(void);

#ifdef __cplusplus
}
#endif
#endif

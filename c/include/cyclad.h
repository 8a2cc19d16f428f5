#ifndef CYCLAD_H
#define CYCLAD_H

// Generated in c/ by: cbindgen src/lib.rs --config cbindgen.toml --output include/cyclad.h

// An SMT-LIB session.
typedef struct CycladSolver CycladSolver;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "0.1.0".
const char *cyclad_version(void);

// A new session, to be freed with `cyclad_free`.
struct CycladSolver *cyclad_new(void);

// Frees a session and the text it handed out.
//
// # Safety
// `solver` is NULL, or came from `cyclad_new` and is not in use.
void cyclad_free(struct CycladSolver *solver);

// Carries out whole SMT-LIB commands and returns their replies, errors among them. The text lasts
// until the next call on this session. NULL if an argument is NULL or the session has failed.
//
// # Safety
// `solver` is NULL or live, and `commands` is NULL or a C string.
const char *cyclad_eval(struct CycladSolver *solver, const char *commands);

// The exact value of a real or integer term in the last model, in SMT-COMP's notation. A transcendental one is
// a term or an enclosure. The text lasts until the next call on this session. NULL if there is no model or no
// such term.
//
// # Safety
// `solver` is NULL or live, and `term` is NULL or a C string.
const char *cyclad_value(struct CycladSolver *solver,
                         const char *term);

// Writes an approximation of such a term's value and returns 1, or returns 0 if it has none.
//
// # Safety
// As for `cyclad_value`, and `result` is NULL or writable.
int cyclad_value_double(struct CycladSolver *solver, const char *term, double *result);

// Ends the running query, or else the next one, with `unknown`. Any thread may call it.
//
// # Safety
// `solver` is NULL or live.
void cyclad_cancel(const struct CycladSolver *solver);

#ifdef __cplusplus
} // extern "C"
#endif // __cplusplus

#endif /* CYCLAD_H */

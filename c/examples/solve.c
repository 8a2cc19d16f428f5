// Finds the square root of 2, and shows what errors, a certificate and cancellation look like.
#include <stdio.h>

#include "cyclad.h"

int main(void) {
    CycladSolver *solver = cyclad_new();
    double approximation = 0;
    cyclad_eval(solver, "(declare-const x Real) (assert (and (= (* x x) 2) (> x 0)))");
    if (cyclad_value(solver, "x") != NULL || cyclad_eval(solver, NULL) != NULL || cyclad_eval(NULL, "") != NULL) {
        return 1;
    }
    printf("%s", cyclad_eval(solver, "(check-sat)"));
    printf("%s\n", cyclad_value(solver, "x"));
    if (cyclad_value_double(solver, "(+ x 1)", &approximation)) {
        printf("%.6f\n", approximation);
    }
    printf("%s", cyclad_eval(solver, "(get-value (zz))"));
    printf("%s", cyclad_eval(solver, "(check-sat-assuming ((< x 1)))"));
    printf("%.15s\n", cyclad_eval(solver, "(get-proof)"));
    cyclad_cancel(solver);
    printf("%s", cyclad_eval(solver, "(check-sat) (get-info :reason-unknown)"));
    cyclad_free(solver);
    return 0;
}

; Is there a state, other than the origin, at which x^2 + y^2/2 fails to be a Lyapunov function
; of x' = y - x^3, y' = -2x - y^3?
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(define-fun dx () Real (- y (* x x x)))
(define-fun dy () Real (- (* (- 2) x) (* y y y)))
(define-fun v () Real (+ (* x x) (/ (* y y) 2)))
(define-fun dv () Real (+ (* 2 x dx) (* y dy)))
(assert (or (distinct x 0) (distinct y 0)))
(assert (or (<= v 0) (>= dv 0)))
(check-sat)

; The mean of three cubes of positive numbers is never below their product.
(set-logic QF_NRA)
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (and (> x 0) (> y 0) (> z 0)))
(assert (< (+ (* x x x) (* y y y) (* z z z)) (* 3 x y z)))
(check-sat)

; Two balls that touch in one point.
(set-logic QF_NRA)
(set-info :status sat)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (<= (+ (* x x) (* y y) (* z z)) 3))
(assert (<= (+ (* (- x 2) (- x 2)) (* (- y 2) (- y 2)) (* (- z 2) (- z 2))) 3))
(check-sat)

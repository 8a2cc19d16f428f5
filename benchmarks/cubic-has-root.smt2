; Every monic cubic has a real root.
(set-logic NRA)
(set-info :status unsat)
(declare-const p Real)
(declare-const q Real)
(assert (forall ((x Real)) (distinct (+ (* x x x) (* p x) q) 0)))
(check-sat)

; A record, an integer and a function with an axiom.
(declare-datatype Box ((make (width Real) (height Real))))
(declare-const box Box)
(declare-const n Int)
(declare-fun cost (Real) Real)

(push)
(assert (forall ((x Real)) (>= (cost x) (* x x))))
(assert (< (cost (width box)) (- (* 2 (width box)) 1)))
(check-sat)
(pop)

(assert (< 5 (* n n) 10))
(assert (= (* n (width box)) 3))
(assert (> (width box) 0))
(check-sat)
(get-value (n (width box)))

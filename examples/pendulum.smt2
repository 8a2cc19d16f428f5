; A pendulum of length 1 is let go at the angle a. How far out must it start to reach the speed 2?
(declare-const a Real)
(assert (< 0 a (/ pi 2)))
(assert (= (* 2 9.81 (- 1 (cos a))) (* 2 2)))
(check-sat)
(set-option :pp.decimal true)
(get-value (a))

; Is the small-angle value sqrt(4 / 9.81) ever too large?
(assert (< a (sqrt (/ 4 9.81))))
(check-sat)

//! Predicates of two reals `s` and `t` that are defined with quantifiers, and whose meaning without
//! them is school algebra. They give quantified problems a known answer.

use super::tree::{Tree, tree};

pub struct Lemma {
    pub name: &'static str,
    pub quantified: &'static str,
    pub plain: &'static str,
}

pub static LEMMAS: [Lemma; 12] = [
    Lemma {
        name: "has-root",
        quantified: "(exists ((u Real)) (= (+ (* u u) (* 2.0 s u) t) 0.0))",
        plain: "(>= (* s s) t)",
    },
    Lemma {
        name: "is-definite",
        quantified: "(forall ((u Real)) (> (+ (* s u u) (* 2.0 t u) s) 0.0))",
        plain: "(and (> s t) (> s (- t)))",
    },
    Lemma {
        name: "divides",
        quantified: "(exists ((u Real)) (= (* s u) t))",
        plain: "(or (distinct s 0.0) (= t 0.0))",
    },
    Lemma { name: "has-room", quantified: "(exists ((u Real)) (and (< s u) (< u t)))", plain: "(< s t)" },
    Lemma {
        name: "is-nearly-below",
        quantified: "(forall ((u Real)) (=> (> u 0.0) (< s (+ t u))))",
        plain: "(<= s t)",
    },
    Lemma {
        name: "has-large-square-root",
        quantified: "(exists ((u Real)) (and (= (* u u) s) (>= u t)))",
        plain: "(and (>= s 0.0) (or (<= t 0.0) (>= s (* t t))))",
    },
    Lemma {
        name: "has-small-cube-root",
        quantified: "(forall ((u Real)) (=> (= (* u u u) s) (<= u t)))",
        plain: "(<= s (* t t t))",
    },
    Lemma {
        name: "is-onto",
        quantified: "(forall ((u Real)) (exists ((v Real)) (= (+ (* s v v) (* t v)) u)))",
        plain: "(and (= s 0.0) (distinct t 0.0))",
    },
    Lemma {
        name: "is-bounded-below",
        quantified: "(exists ((u Real)) (forall ((v Real)) (> (+ (* s v v) (* t v)) u)))",
        plain: "(or (> s 0.0) (and (= s 0.0) (= t 0.0)))",
    },
    Lemma {
        name: "meets-disc",
        quantified: "(exists ((u Real) (v Real)) (and (<= (+ (* u u) (* v v)) s) (= (+ u v) t)))",
        plain: "(<= (* t t) (* 2.0 s))",
    },
    Lemma {
        name: "is-quartic-bound",
        quantified: "(forall ((u Real)) (>= (+ (* u u u u) (* 2.0 s u u) t) 0.0))",
        plain: "(>= t (ite (< s 0.0) (* s s) 0.0))",
    },
    Lemma {
        name: "is-either-a-square",
        quantified: "(exists ((w Bool) (u Real)) (= (* u u) (ite w s t)))",
        plain: "(or (>= s 0.0) (>= t 0.0))",
    },
];

impl Lemma {
    pub fn definition(&self) -> String {
        format!("(define-fun {} ((s Real) (t Real)) Bool {})", self.name, self.quantified)
    }

    /// The meaning without quantifiers, if the tree applies a lemma.
    pub fn plain_form(application: &Tree) -> Option<Tree> {
        let lemma = LEMMAS.iter().find(|lemma| lemma.name == application.head())?;
        let [s, t] = application.arguments() else { return None };
        Some(tree!("{}", lemma.plain).with(&[("s", s.clone()), ("t", t.clone())]))
    }
}

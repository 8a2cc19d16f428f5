//! Sets of formulas that cannot hold together, whatever terms fill their holes.

use super::signature::Function;
use super::signature::Sort::{self, *};
use super::terms::Generator;
use super::values::Value;
use crate::exact::{Tree, list, tree, word};

/// In these, `M`, `N` and `K` are integers, and `X` and `Y` reals.
const INTEGERS: [&str; 6] = [
    "(= (* 2 M) (+ (* 4 N) 1))",
    "(< M N) (< N (+ M 1))",
    "(= M (* 2 N)) (= M (+ (* 2 K) 1))",
    "(< (* 3 M) (* 3 N)) (< (* 3 N) (+ (* 3 M) 3))",
    "(<= 1 (- (* 5 M) (* 5 N))) (<= (- (* 5 M) (* 5 N)) 4)",
    "(<= 0 M 1) (<= 0 N 1) (<= 0 K 1) (distinct M N K)",
];
const INTEGER_PRODUCTS: [&str; 3] = ["(= (* M M) 2)", "(< (* M M) M)", "(= (* M N) 1) (distinct M N)"];
const DIVISIONS: [&str; 8] = [
    "(distinct N 0) (< (mod M N) 0)",
    "(distinct N 0) (>= (mod M N) (abs N))",
    "(distinct M (+ (* (- 3) (div M (- 3))) (mod M (- 3))))",
    "(= M K) (= N 0) (distinct (div M N) (div K 0))",
    "(= M K) (= N 0) (distinct (mod M N) (mod K 0))",
    "((_ divisible 4) M) (= (mod M 2) 1)",
    "(< N 0) (> (rem M N) 0)",
    "(< M 0) (>= (div M 2) 0)",
];
const FLOORS: [&str; 5] = [
    "(> (to_real (to_int X)) X)",
    "(<= X Y) (> (to_int X) (to_int Y))",
    "(is_int X) (< (to_real M) X) (< X (to_real (+ M 1)))",
    "(is_int X) (is_int Y) (not (is_int (- X Y)))",
    "(distinct (to_int (+ X (to_real M))) (+ (to_int X) M))",
];
const REALS: [&str; 2] = ["(> (min X Y) (max Y X))", "(= X Y) (distinct (/ X 0.0) (/ Y 0.0))"];
const ROOTS: [&str; 9] = [
    "(>= X 0.0) (< (sqrt X) 0.0)",
    "(>= X 0.0) (distinct (* (sqrt X) (sqrt X)) X)",
    "(= X Y) (distinct (sqrt X) (^ Y (/ 1.0 2.0)))",
    "(<= 0.0 X) (< X Y) (>= (sqrt X) (sqrt Y))",
    "(< X 0.0) (>= (^ X (/ 1.0 3.0)) 0.0)",
    "(< (^ X (/ 2.0 3.0)) 0.0)",
    "(distinct (sqrt (* X X)) (abs X))",
    "(> X 1.0) (>= (^ X (- (/ 1.0 2.0))) 1.0)",
    "(forall ((z Real)) (=> (>= z 0.0) (< (sqrt z) X)))",
];

/// `A` and `B` are arrays, `I` and `J` indices, `V` and `W` elements. `FILL` makes a constant array.
const ARRAYS: [&str; 9] = [
    "(= I J) (distinct (select (store A I V) J) V)",
    "(distinct I J) (distinct (select (store A I V) J) (select A J))",
    "(= V (select A I)) (distinct (store A I V) A)",
    "(distinct I J) (distinct (store (store A I V) J W) (store (store A J W) I V))",
    "(= (store A I V) (store B I W)) (= (select A I) (select B I)) (distinct A B)",
    "(= (store A I V) (store B I W)) (distinct V W)",
    "(= A (FILL V)) (distinct (select A I) V)",
    "(= (FILL V) (FILL W)) (distinct V W)",
    "(distinct I J) (= (store (FILL V) I W) (FILL W)) (distinct V W)",
];
const BOOLEAN_INDICES: [&str; 2] = [
    "(= (select A true) (select B true)) (= (select A false) (select B false)) (distinct A B)",
    "(distinct I J) (distinct (store (store A I V) J V) (FILL V))",
];
const COLOUR_INDICES: [&str; 1] = ["(distinct (store (store (store A red V) green V) blue V) (FILL V))"];
const NUMBER_INDICES: [&str; 1] = ["(= (store (store (FILL V) I W) J W) (FILL W)) (distinct V W)"];

/// `P`, `Q`, `R` and `S` are of the sort.
const DATATYPES: [(Sort, &str); 13] = [
    (Colour, "(distinct P Q R S)"),
    (Colour, "(distinct P red) (not ((_ is green) P)) (distinct P blue)"),
    (Lamp, "(distinct P Q R) (= (hue P) (hue Q)) (= (hue Q) (hue R))"),
    (Point, "(= (column P) (column Q)) (= (height P) (height Q)) (distinct P Q)"),
    (Point, "(= (point M X) (point N Y)) (< X Y)"),
    (Ints, "(= P (link M P))"),
    (Ints, "(= P (link M Q)) (= Q (link N R)) (= R P)"),
    (Ints, "((_ is link) P) (= (rest P) P)"),
    (Ints, "(distinct P end) (distinct P (link (front P) (rest P)))"),
    (Ints, "(= P end) ((_ is end) Q) (distinct (front P) (front Q))"),
    (Ints, "(= (link M P) (link N Q)) (or (distinct M N) (distinct P Q))"),
    (Maybe, "(distinct P Q R) (= (content P) (content Q)) (= (content Q) (content R))"),
    (Maybe, "(= P (some X)) (distinct X (match P ((none Y) ((some z) z))))"),
];

/// `P`, `Q` and `R` are of the sort `SORT`, and `g` is a function on it.
const CONGRUENCES: [&str; 3] = [
    "(= P Q) (distinct (g P) (g Q))",
    "(= (g (g (g P))) P) (= (g (g P)) P) (distinct (g P) P)",
    "(or (= P Q) (= P R)) (distinct (g P) (g Q)) (distinct (g P) (g R))",
];
const INSTANCES: [&str; 8] = [
    "(forall ((z SORT)) (= (g z) P)) (distinct (g Q) P)",
    "(forall ((z SORT)) (! (= (g (g z)) z) :pattern ((g z)))) (= (g P) (g Q)) (distinct P Q)",
    "(not (exists ((z SORT)) (distinct (g z) z))) (distinct (g (g P)) P)",
    "(forall ((z SORT) (z1 SORT)) (=> (= (g z) (g z1)) (= z z1))) (= (g P) (g Q)) (distinct P Q)",
    "(=> (exists ((z SORT)) (= (g z) P)) (= Q R)) (= (g Q) P) (distinct Q R)",
    "(xor (forall ((z SORT)) (= (g z) z)) (= P Q)) (distinct P Q) (distinct (g R) R)",
    "(exists ((z SORT)) (forall ((z1 SORT)) (= (g z1) z))) (distinct (g P) (g Q))",
    "(ite (forall ((z SORT)) (distinct (g z) P)) (= (g Q) P) (forall ((z SORT)) (distinct P (g z))))",
];

impl Generator {
    /// Formulas that cannot all hold.
    pub fn contradiction(&mut self) -> Vec<Tree> {
        let sort = self.topic();
        let templates = self.templates(sort);
        if templates.is_empty() || self.one_in(3) {
            return self.denied_diagram();
        }
        let template = tree!("({})", self.pick(&templates));
        let mut holes = vec![("M", Int), ("N", Int), ("K", Int), ("X", Real), ("Y", Real)];
        holes.extend(["P", "Q", "R", "S", "A", "B"].map(|hole| (hole, sort)));
        if let Array(&index, &element) = sort {
            holes.extend([("I", index), ("J", index), ("V", element), ("W", element)]);
        }
        holes.retain(|(hole, _)| template.mentions(hole));
        let mut fillings = vec![("SORT", tree!("{sort}")), ("FILL", tree!("(as const {sort})"))];
        for (hole, sort) in holes {
            let depth = self.random.u32(..2);
            fillings.push((hole, self.term(sort, depth)));
        }
        if template.mentions("g") {
            fillings.push(("g", self.function_on(sort)));
        }
        template.with(&fillings).items().to_vec()
    }

    fn templates(&self, sort: Sort) -> Vec<&'static str> {
        let features = self.features;
        let index = if let Array(index, _) = sort { Some(*index) } else { None };
        let groups: [(bool, &[&'static str]); 12] = [
            (sort == Int, &INTEGERS),
            (sort == Int && features.has_products, &INTEGER_PRODUCTS),
            (sort == Int && features.has_rounding, &DIVISIONS),
            (sort == Real && features.has_rounding, &FLOORS),
            (sort == Real, &REALS),
            (sort == Real && features.has_roots, &ROOTS),
            (index.is_some(), &ARRAYS),
            (index == Some(Bool), &BOOLEAN_INDICES),
            (index == Some(Colour), &COLOUR_INDICES),
            (index.is_some_and(Sort::is_number), &NUMBER_INDICES),
            (features.has_functions, &CONGRUENCES),
            (features.has_quantifiers, &INSTANCES),
        ];
        let general = groups.into_iter().filter(|group| group.0).flat_map(|group| group.1.iter().copied());
        general.chain(DATATYPES.iter().filter(|entry| entry.0 == sort).map(|entry| entry.1)).collect()
    }

    fn function_on(&mut self, sort: Sort) -> Tree {
        let name = format!("g{}", self.planted.functions.len());
        let function = Function { name: name.clone(), parameters: vec![sort], result: sort };
        self.planted.functions.push(function);
        word(name)
    }

    /// A true constraint is denied, and all that its value rests on is fixed.
    fn denied_diagram(&mut self) -> Vec<Tree> {
        let constraint = self.constraint();
        let mut formulas = self.planted.diagram(&constraint);
        formulas.push(list("not", [constraint]));
        let things = self.planted.universe.things;
        let things: Vec<Tree> = (0..things).map(|number| Value::Thing(number).literal(Thing)).collect();
        if self.has(Thing) && things.len() > 1 {
            formulas.push(list("distinct", things.clone()));
        }
        // A quantifier over the things, or an array on them, can tell whether there are more.
        if formulas.iter().any(|formula| formula.mentions("Thing")) {
            let cases = things.iter().map(|thing| tree!("(= z {thing})")).chain([word(false)]);
            formulas.push(tree!("(forall ((z Thing)) {})", list("or", cases)));
        }
        formulas
    }
}

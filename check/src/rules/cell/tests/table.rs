//! True lemmas with nothing to spare, and wrong ones that differ from them in one way.

use super::verdict;

const OUTSIDE_THE_DISC: &str = "assume x^2+y^2-1 <; assume x-1 >;
    psc y 0 x^2+y^2-1 y x-1 x+1; sector x x-1@0 - x+1; covering y";
const TOUCHING: &str = "assume y-x <; assume y-x*y^2+1 >=; factors y-x*y^2+1 y-x y^2+1; sector x - -; covering y";
const TWO_LINES: &str = "assume y-x >; assume y+x <; assume x >; psc y 0 y-x y+x x; sector x x@0 -; covering y";
const BETWEEN_LINES: &str = "assume z^2-y+x <; assume y-x <; assume y+x >; assume x >;
    psc z 0 z^2-y+x z y-x; psc y 0 y-x y+x x; sector x x@0 -; sector y y+x@0 y-x@0; covering z";
const ROOT_BEYOND: &str = "assume z^2+y+x <; assume y-x >; assume x >;
    psc z 0 z^2+y+x z y+x; psc y 0 y-x y+x x; sector x x@0 -; sector y y-x@0 - y+x; covering z";
const ROOT_ABOVE: &str = "assume z^2-y+x <; assume y+x <; assume x >;
    psc z 0 z^2-y+x z y-x; psc y 0 y-x y+x x; sector x x@0 -; sector y - y+x@0 y-x; covering z";
const CUBE_ROOT: &str = "assume y^2+x-1 <=; beside x > x^3-2@0;
    psc y 0 y^2+x-1 y x-1; sector x x^3-2@0 - x-1; covering y";
const RIGHT_OF_BOTH_ROOTS: &str = "assume y^2+x <=; assume x^2-2 >; assume x >;
    psc y 0 y^2+x y x; sector x x^2-2@1 - x; covering y";
const BETWEEN_ROOTS: &str = "assume y^2-x^2+2 <=; assume x^2-2 <;
    psc y 0 y^2-x^2+2 y x^2-2; sector x x^2-2@0 x^2-2@1; covering y";
const STACKED_SECTIONS: &str = "assume x^2-2 =; assume x >; assume y^2-x =; assume y >; assume z^2+y^4-2 <;
    psc z 0 z^2+y^4-2 z y^4-2; psc y 0 y^2-x y x; psc y 0 y^2-x y^4-2 x^2-2 x^2-2; psc y 1 y^2-x y^4-2 0;
    section x x^2-2@1 x; section y y^2-x@1 y^4-2; covering z";
const DOUBLE_ROOT: &str = "assume x =; assume y^2-x =; assume yz-1 >;
    psc y 0 y^2-x y x; section x x@0; section y y^2-x@0 y; covering z";
const NULLIFIED: &str = "assume x =; assume y =; assume xz+y <>; section x x@0; section y y@0; covering z";
const NULLIFIED_IN_A_SECTOR: &str = "assume x =; assume z^2+xy <;
    psc z 0 z^2+xy z xy; section x x@0; sector y - - xy; covering z";
const LOST_DEGREE: &str = "assume x =; assume xy^2+y-1 >; assume y <; section x x@0; covering y";
const VANISHING_FACTOR: &str = "assume x =; assume x*yz^3+z+y >; factors x*yz^3+z+y x yz^3+z+y;
    section x x@0; sector y - -; covering z";
const REDUCIBLE_INITIAL: &str = "assume x =; assume xyz+1 <; factors xy x y; section x x@0; sector y - -; covering z";
const TWO_FACTORS: &str = "assume y-x*y+x <; assume y-x >; assume x >; factors y-x*y+x y-x y+x;
    psc y 0 y-x y+x x; sector x x@0 -; covering y";
const REPEATED_FACTOR: &str = "assume y-x*y-x <; psc y 0 y-x*y-x y-x 0; sector x - -; covering y";
const ROOT_PREMISES: &str = "beside y > y^3-x@0; assume y <; assume x >;
    psc y 0 y^3-x y^2 x x; psc y 0 y^3-x y x; sector x x@0 -; covering y";
const MISSING_ROOT: &str = "beside y > y^2-x@0; assume x <; psc y 0 y^2-x y x; sector x - x@0; covering y";
const NO_LEVEL: &str = "assume x^2-2 <; assume x^3-3 >=; covering x";
const ON_AN_EQUATION: &str = "assume y^2-x =; assume y^2-2x >=; assume x >;
    psc y 0 y^2-x y x; psc y 0 y^2-x y^2-2x x x; sector x x@0 -; equation y y^2-x";
const ON_TWO_LINES: &str = "assume y-x*y-1 =; assume y-x <>; assume y-2 >; factors y-x*y-1 y-x y-1;
    sector x - -; equation y y-x*y-1";

const CLOSED_RAY: &str = "assume x^2+y^2-1 <; assume x-1 >=;
    psc y 0 x^2+y^2-1 y x-1 x+1; closure x x-1@0 - x+1; covering y";
const CLOSED_AT_A_ROOT: &str = "assume y^2+x^3-2 <; beside x < x^3-2@0 not;
    psc y 0 y^2+x^3-2 y x^3-2; closure x x^3-2@0 -; covering y";
const CLOSED_ABOVE: &str = "assume z^2+xy-x^2 <; assume x >; assume y-x >=;
    psc z 0 z^2+xy-x^2 z x y-x; sector x x@0 -; closure y y-x@0 -; covering z";

const TRUE_LEMMAS: [&str; 26] = [
    CLOSED_RAY,
    CLOSED_AT_A_ROOT,
    CLOSED_ABOVE,
    OUTSIDE_THE_DISC,
    TOUCHING,
    TWO_LINES,
    BETWEEN_LINES,
    ROOT_BEYOND,
    ROOT_ABOVE,
    CUBE_ROOT,
    RIGHT_OF_BOTH_ROOTS,
    BETWEEN_ROOTS,
    STACKED_SECTIONS,
    DOUBLE_ROOT,
    NULLIFIED,
    NULLIFIED_IN_A_SECTOR,
    LOST_DEGREE,
    VANISHING_FACTOR,
    REDUCIBLE_INITIAL,
    TWO_FACTORS,
    REPEATED_FACTOR,
    ROOT_PREMISES,
    MISSING_ROOT,
    NO_LEVEL,
    ON_AN_EQUATION,
    ON_TWO_LINES,
];

#[test]
fn true_lemmas_hold_and_need_every_part() {
    for lemma in TRUE_LEMMAS {
        assert_eq!(verdict(lemma), Ok(()), "{lemma}");
        let parts: Vec<&str> = lemma.split(';').collect();
        for (place, part) in parts[..parts.len() - 1].iter().enumerate() {
            let with = |other: &str| [&parts[..place], &[other], &parts[place + 1..]].concat().join(";");
            assert!(verdict(&with("")).is_err(), "{lemma} without {part}");
            let words: Vec<&str> = part.split_whitespace().collect();
            if matches!(words[..], ["section", _, _, _] | ["sector", _, _, _, _]) {
                assert!(verdict(&with(&words[..words.len() - 1].join(" "))).is_err(), "{lemma} with less in {part}");
            }
        }
    }
}

#[test]
fn variants_hold() {
    for (lemma, old, new) in [
        (CUBE_ROOT, "beside x > x^3-2@0", "beside x > 4-2x^3@0"),
        (OUTSIDE_THE_DISC, "assume x-1 >", "beside x > x-1@0"),
        (OUTSIDE_THE_DISC, "x-1@0 - x+1", "2-2x@0 - -x-1 x-1"),
        (OUTSIDE_THE_DISC, "assume x-1 >", "assume x-1 >; assume xy^3+y-7 >; assume y-w >"),
        (ROOT_PREMISES, "beside y > y^3-x@0", "beside y < y^3-x@0 not"),
        (TWO_LINES, "assume x >; psc y 0 y-x y+x x; sector x x@0 -", "assume x =; psc y 0 y-x y+x x; section x x@0"),
        (NULLIFIED, "assume xz+y <>", "beside z < xz+y@0"),
        (NULLIFIED, "assume xz+y <>", "beside z < xz+y*z-1@0; factors xz+y*z-1 xz+y z-1"),
    ] {
        assert!(lemma.contains(old), "{old}");
        assert_eq!(verdict(&lemma.replace(old, new)), Ok(()), "{new}");
    }
}

#[test]
fn wrong_lemmas_are_refused_with_the_cause() {
    for (lemma, old, new, cause) in [
        (OUTSIDE_THE_DISC, "x-1 >", "x-1 >=", "level 1: the lower bound: the literals do not put"),
        (OUTSIDE_THE_DISC, "x-1 >", "x-1 <", "the literals do not put"),
        (OUTSIDE_THE_DISC, "x-1@0", "x-1@1", "there is no such root"),
        (OUTSIDE_THE_DISC, "- x+1", "- x+1 x-2", "polynomial 2: it has a root in the sector"),
        (OUTSIDE_THE_DISC, "- x+1", "- x+1 x+y", "a variable of no lower level"),
        (OUTSIDE_THE_DISC, "- x+1", "- x+1 3", "lacks the level's variable"),
        (OUTSIDE_THE_DISC, "- x+1", "-", "coefficient 0 is not invariant"),
        (OUTSIDE_THE_DISC, "covering y", "covering x", "the conflict's variable is that of a level"),
        (OUTSIDE_THE_DISC, "covering y", "sector x - -; covering y", "level 2: its variable is that of a lower level"),
        (OUTSIDE_THE_DISC, "-1 <;", "-1 >;", "do not cover"),
        (TOUCHING, "y-x <", "y-x <=", "do not cover"),
        (
            TWO_LINES,
            "assume x >; psc y 0 y-x y+x x; sector x x@0 -",
            "assume x <; psc y 0 y-x y+x x; sector x - x@0",
            "do not cover",
        ),
        (TWO_LINES, "sector x x@0 -", "sector x - -", "two ends"),
        (BETWEEN_LINES, "psc y 0 y-x y+x x;", "", "the two bounds"),
        (
            &BETWEEN_LINES.replace("assume x >", "assume x ="),
            "sector x x@0 -",
            "section x x@0",
            "the bounds are not in order",
        ),
        (CLOSED_RAY, "y^2-1 <", "y^2-1 <=", "do not cover"),
        (CLOSED_RAY, "closure", "sector", "the literals do not put"),
        (CLOSED_RAY, "x-1 >=", "x-1 <>", "the literals do not put"),
        (CLOSED_AT_A_ROOT, "x < x^3-2@0 not", "x > x^3-2@0 not", "the literals do not put"),
        (CLOSED_AT_A_ROOT, "x < x^3-2@0 not", "x = x^3-2@0 not", "the literals do not put"),
        (CLOSED_ABOVE, "sector x", "closure x", "a level above a closure has a bound"),
        (ROOT_BEYOND, "psc y 0 y-x y+x x;", "", "with the lower bound"),
        (ROOT_ABOVE, "psc y 0 y-x y+x x;", "", "with the upper bound"),
        (CUBE_ROOT, "x > x^3-2@0", "x > x^3-2@1", "the literals do not put"),
        (CUBE_ROOT, "x > x^3-2@0", "x < x^3-2@0 not", "the literals do not put"),
        (CUBE_ROOT, "x > x^3-2@0", "x < x^3-2@0 not; beside x = x^3-2@0 not", "the literals do not put"),
        (CUBE_ROOT, "x > x^3-2@0", "w > x^3-2@0", "the literals do not put"),
        (CUBE_ROOT, "beside x > x^3-2@0", "assume x^3-2 >", "the literals do not put"),
        (RIGHT_OF_BOTH_ROOTS, "assume x >", "assume x <", "the literals do not put"),
        (RIGHT_OF_BOTH_ROOTS, "x^2-2@1", "x^2-2@0", "the polynomial of a bound: it has a root in the sector"),
        (BETWEEN_ROOTS, "x^2-2 <;", "x^2-2 <=;", "the literals do not put"),
        (BETWEEN_ROOTS, "x^2-2@1;", "x^2-2@1 x;", "it has a root in the sector"),
        (STACKED_SECTIONS, "y^2-x@1", "y^2-x@0", "level 2: the section: the literals do not put"),
        (STACKED_SECTIONS, "y^4-2 <", "y^4-2 <=", "do not cover"),
        (STACKED_SECTIONS, "psc y 1 y^2-x y^4-2 0;", "", "with the section: the principal subresultant coefficient 1"),
        (NULLIFIED, "<>", "=", "do not cover"),
        (NULLIFIED, "assume xz+y <>", "beside z < xz+y@0 not", "do not cover"),
        (
            NULLIFIED,
            "<>; section x x@0; section y y@0; covering z",
            "=; section x x@0; section y y@0; equation z xz+y",
            "zero on the whole line",
        ),
        (VANISHING_FACTOR, "+y >;", "+y >=;", "do not cover"),
        (REPEATED_FACTOR, "<", "<=", "do not cover"),
        (ROOT_PREMISES, "y > y^3-x@0", "y < y^3-x@0", "do not cover"),
        (MISSING_ROOT, "y^2-x@0", "y^2-x@0 not", "do not cover"),
        (NO_LEVEL, "x^3-3", "x^3-2", "do not cover"),
        (ON_AN_EQUATION, "y^2-x =", "y^2-x >=", "the equation is not a premise"),
        (ON_AN_EQUATION, "y^2-2x >=", "y^2-2x <", "no premise is false"),
        (ON_AN_EQUATION, "assume y^2-2x >=", "assume y >; psc y 0 y^2-x y x", "no premise is false"),
        (ON_TWO_LINES, "y-x <>", "y-x >=", "no premise is false"),
    ] {
        assert!(lemma.contains(old), "{old}");
        let refusal = verdict(&lemma.replace(old, new)).expect_err(new).to_string();
        assert!(refusal.contains(cause), "{new}: {refusal}");
    }
}

/// The resultant is zero everywhere, but `xy` is zero on the section `y = 1` only at the sample `x = 0`.
#[test]
fn a_divisor_of_lower_degree_must_keep_its_initial() {
    let lemma = "assume y^2-y =; assume xy <>; psc y 0 y^2-y xy 0; sector x - -; equation y y^2-y";
    assert!(verdict(lemma).unwrap_err().to_string().contains("the coefficient of degree 1 is not invariant"));
}

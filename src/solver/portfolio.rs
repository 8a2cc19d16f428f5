//! Which engines take part, and with what share of the work. Only a formula's shape decides.
//!
//! The shares follow how often each engine was the first to answer on SMT-LIB problems of that
//! shape. No complete engine has none, so the whole stays complete, and gains with any time limit.

use std::cmp::Reverse;

use crate::cad::Heuristic::{Brown, Degree, Triangular};
use crate::engines::mcsat::Style;
use crate::engines::{Attempt, Problem, boxes, ccd, groebner, intervals, linear, local_search, mcsat};
use crate::formula::Constraint;
use crate::options::{EngineChoice, MethodChoice, Options, OrderChoice};
use crate::scheduler::Role;

/// Past this, one tree or one fixed order for the whole space seldom finishes.
const MOST_VARIABLES_OF_SMALL: usize = 24;
/// Branch and bound decides most linear problems, but can wander off where another search finds a model at once.
const SIMPLEX_SHARE: u8 = 100;
/// About 2 s. Until then, the searches that keep what they learn do better.
const EXPLORATION_DELAY: u64 = 2_000_000_000;
/// About so many engines have a share that is worth a thread. Each further thread gets an explorer.
const USEFUL_THREADS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Few variables, and an equation for at least every other one.
    EquationRich,
    Small,
    Large,
    /// Some product has an integer variable.
    Integer,
    Linear,
    LinearWithIntegers,
}

impl Shape {
    /// Of a formula with products.
    pub fn of(problem: &Problem) -> Self {
        let variables = problem.formulas.variables(problem.root).len();
        let equations = problem.cnf.units().filter(Constraint::is_equation).count();
        if has_integer_product(problem) {
            Self::Integer
        } else if variables > MOST_VARIABLES_OF_SMALL {
            Self::Large
        } else if equations >= 2 && 2 * equations >= variables {
            Self::EquationRich
        } else {
            Self::Small
        }
    }
}

fn has_integer_product(Problem { cnf, .. }: &Problem) -> bool {
    let monomials = cnf.atoms().flat_map(|(_, atom)| atom.poly.terms()).map(|term| &term.monomial);
    let mut factors = monomials.filter(|monomial| monomial.total_degree() > 1).flat_map(|product| product.powers());
    !cnf.integers.is_empty() && factors.any(|power| cnf.integers.contains(power.var))
}

#[derive(Clone, Copy)]
pub(super) enum Engine {
    Mcsat(Style),
    /// With its number.
    Explorer(u64),
    Ccd(ccd::Method, crate::cad::Heuristic),
    Groebner,
    Linearisation,
    LinearCases,
    Intervals,
    Boxes,
    CellJumps,
    Numeric,
    Subtropical,
    Logarithmic,
    #[cfg(test)]
    Panicking,
}

impl Engine {
    pub fn solve(self, problem: &Problem) -> Attempt {
        match self {
            Self::Mcsat(style) => mcsat::solve(problem, style),
            Self::Explorer(number) => mcsat::explore(problem, number),
            Self::Ccd(method, order) => ccd::solve(problem, method, order),
            Self::Groebner => groebner::solve(problem),
            Self::Linearisation => linear::solve(problem),
            Self::LinearCases => linear::solve_by_cases(problem),
            Self::Intervals => intervals::solve(problem),
            Self::Boxes => boxes::solve(problem),
            Self::CellJumps => local_search::cell_jump(problem),
            Self::Numeric => local_search::numeric(problem),
            Self::Subtropical => local_search::subtropical(problem),
            Self::Logarithmic => local_search::logarithmic(problem),
            #[cfg(test)]
            Self::Panicking => panic!("on purpose"),
        }
    }

    pub fn role(self) -> Role {
        if matches!(self, Self::Mcsat(_) | Self::Ccd(..)) { Role::Complete } else { Role::Incomplete }
    }

    /// How much all engines must have done before it starts.
    pub fn delay(self) -> u64 {
        if matches!(self, Self::Explorer(_)) { EXPLORATION_DELAY } else { 0 }
    }

    /// The value of `--engine` that selects it.
    fn family(self) -> EngineChoice {
        match self {
            Self::Mcsat(_) | Self::Explorer(_) => EngineChoice::Mcsat,
            Self::Ccd(..) => EngineChoice::Ccd,
            Self::Linearisation | Self::LinearCases => EngineChoice::Linear,
            Self::Intervals | Self::Boxes => EngineChoice::Intervals,
            _ => EngineChoice::Local,
        }
    }
}

/// The form of the formula that an engine gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Simplified {
    Gently,
    Eagerly,
}

#[derive(Clone, Copy)]
struct Shares {
    equation_rich: u8,
    small: u8,
    large: u8,
    integer: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    /// As the statistics give it.
    pub name: &'static str,
    pub engine: Engine,
    pub input: Simplified,
    shares: Shares,
}

const PORTFOLIO: [Member; 21] = [
    Member {
        name: "mcsat-activity",
        engine: Engine::Mcsat(Style::DYNAMIC),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 20, small: 25, large: 30, integer: 20 },
    },
    Member {
        name: "mcsat-reals-first",
        engine: Engine::Mcsat(Style::REALS_FIRST),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 5, small: 7, large: 20, integer: 6 },
    },
    Member {
        name: "mcsat-sparse",
        engine: Engine::Mcsat(Style::DYNAMIC),
        input: Simplified::Gently,
        shares: Shares { equation_rich: 5, small: 7, large: 20, integer: 12 },
    },
    Member {
        name: "mcsat-brown",
        engine: Engine::Mcsat(Style::fixed(Brown)),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 7, small: 15, large: 6, integer: 4 },
    },
    Member {
        name: "mcsat-triangular",
        engine: Engine::Mcsat(Style::fixed(Triangular)),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 5, small: 6, large: 3, integer: 1 },
    },
    Member {
        name: "mcsat-degree",
        engine: Engine::Mcsat(Style::fixed(Degree)),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 3, small: 4, large: 3, integer: 1 },
    },
    Member {
        name: "mcsat-explorer",
        engine: Engine::Explorer(0),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 10, small: 10, large: 25, integer: 20 },
    },
    Member {
        name: "ccd-brown",
        engine: Engine::Ccd(ccd::Method::Tree, Brown),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 7, small: 8, large: 1, integer: 1 },
    },
    Member {
        name: "ccd-triangular",
        engine: Engine::Ccd(ccd::Method::Tree, Triangular),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 15, small: 5, large: 1, integer: 1 },
    },
    Member {
        name: "ccd-chains",
        engine: Engine::Ccd(ccd::Method::Chains, Brown),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 30, small: 3, large: 1, integer: 1 },
    },
    Member {
        name: "ccd-chains-triangular",
        engine: Engine::Ccd(ccd::Method::Chains, Triangular),
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 20, small: 10, large: 1, integer: 1 },
    },
    Member {
        name: "local-groebner",
        engine: Engine::Groebner,
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 29, small: 10, large: 1, integer: 1 },
    },
    Member {
        name: "linear-lemmas",
        engine: Engine::Linearisation,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 2, small: 4, large: 15, integer: 20 },
    },
    Member {
        name: "linear-eager",
        engine: Engine::Linearisation,
        input: Simplified::Eagerly,
        shares: Shares { equation_rich: 1, small: 2, large: 6, integer: 14 },
    },
    Member {
        name: "linear-cases",
        engine: Engine::LinearCases,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 5, small: 3, large: 10, integer: 30 },
    },
    Member {
        name: "intervals",
        engine: Engine::Intervals,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 3, small: 10, large: 2, integer: 2 },
    },
    Member {
        name: "intervals-affine",
        engine: Engine::Boxes,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 3, small: 9, large: 4, integer: 1 },
    },
    Member {
        name: "local-jumps",
        engine: Engine::CellJumps,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 2, small: 4, large: 18, integer: 10 },
    },
    Member {
        name: "local-numeric",
        engine: Engine::Numeric,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 8, small: 8, large: 8, integer: 1 },
    },
    Member {
        name: "local-logarithmic",
        engine: Engine::Logarithmic,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 1, small: 12, large: 5, integer: 1 },
    },
    Member {
        name: "local-subtropical",
        engine: Engine::Subtropical,
        input: Simplified::Gently,
        shares: Shares { equation_rich: 1, small: 3, large: 2, integer: 1 },
    },
];

impl Member {
    pub fn share(&self, shape: Shape) -> u8 {
        match shape {
            Shape::EquationRich => self.shares.equation_rich,
            Shape::Small => self.shares.small,
            Shape::Large | Shape::Linear => self.shares.large,
            Shape::Integer => self.shares.integer,
            Shape::LinearWithIntegers if matches!(self.engine, Engine::Linearisation) => SIMPLEX_SHARE,
            Shape::LinearWithIntegers => self.shares.integer,
        }
    }

    /// Whether another member runs the same engine on the other form, and comes first.
    fn is_second_form(&self) -> bool {
        matches!(
            (self.engine, self.input),
            (Engine::Mcsat(_), Simplified::Gently) | (Engine::Linearisation, Simplified::Eagerly)
        )
    }

    fn suits_linear_integers(&self) -> bool {
        match self.engine {
            Engine::Mcsat(style) => style.decides_atoms,
            engine => matches!(engine, Engine::Linearisation | Engine::CellJumps),
        }
    }

    /// The value of `mcsat.order` that selects it, if any does.
    fn order(&self, style: Style) -> Option<OrderChoice> {
        match style.order {
            _ if self.is_second_form() => None,
            _ if style.dynamic => style.decides_atoms.then_some(OrderChoice::Activity),
            Brown => Some(OrderChoice::Brown),
            Triangular => Some(OrderChoice::Triangular),
            Degree => Some(OrderChoice::Degree),
        }
    }

    fn is_chosen(&self, options: &Options) -> bool {
        let is_chosen_variant = match (self.engine, options.ccd_method) {
            (Engine::Mcsat(style), _) => {
                options.mcsat_order == OrderChoice::Auto || self.order(style) == Some(options.mcsat_order)
            }
            (Engine::Explorer(_), _) => options.mcsat_order == OrderChoice::Auto,
            (Engine::Ccd(method, _), MethodChoice::Tree) => method == ccd::Method::Tree,
            (Engine::Ccd(method, _), MethodChoice::Chains) => method == ccd::Method::Chains,
            _ => true,
        };
        is_chosen_variant && (options.engine == EngineChoice::Auto || options.engine == self.engine.family())
    }
}

/// Deals the members into teams of about equal shares, and returns the one that runs here.
///
/// Each team starts with a complete engine, and so is complete by itself. There are no more teams than such engines.
fn team(mut members: Vec<Member>, shape: Shape, options: &Options) -> Vec<Member> {
    let is_complete = |member: &Member| member.engine.role() == Role::Complete;
    let count = members.iter().filter(|member| is_complete(member)).count().min(options.teams as usize);
    if count <= 1 {
        return members;
    }
    members.sort_by_key(|member| Reverse(member.share(shape)));
    let leaders = members.extract_if(.., |member| is_complete(member)).take(count);
    let mut teams: Vec<Vec<Member>> = leaders.map(|leader| vec![leader]).collect();
    let load = |team: &[Member]| team.iter().map(|member| u32::from(member.share(shape))).sum::<u32>();
    for member in members {
        let lightest = teams.iter_mut().min_by_key(|team| load(team)).expect("there are teams");
        lightest.push(member);
    }
    teams.swap_remove((options.team % count as u64) as usize)
}

/// The members that the options allow, the largest share first.
pub(super) fn members(shape: Shape, has_two_forms: bool, options: &Options) -> Vec<Member> {
    let mut members = PORTFOLIO.to_vec();
    if shape == Shape::Linear && matches!(options.engine, EngineChoice::Auto | EngineChoice::Linear) {
        members.retain(|member| matches!(member.engine, Engine::Linearisation) && !member.is_second_form());
    } else if shape == Shape::LinearWithIntegers && options.engine == EngineChoice::Auto {
        members
            .retain(|member| member.suits_linear_integers() && member.is_chosen(options) && !member.is_second_form());
    } else {
        members.retain(|member| member.is_chosen(options) && (has_two_forms || !member.is_second_form()));
    }
    let mut members = team(members, shape, options);
    if let Some(&first) = members.iter().find(|member| matches!(member.engine, Engine::Explorer(_))) {
        let spare_threads = 1..=options.threads.saturating_sub(USEFUL_THREADS);
        members.extend(spare_threads.map(|number| Member { engine: Engine::Explorer(number), ..first }));
    }
    members.sort_by_key(|member| Reverse(member.share(shape)));
    members
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(shape: Shape, has_two_forms: bool, settings: &[(&str, &str)]) -> String {
        let mut options = Options::default();
        for (name, value) in settings {
            options.set(name, value).unwrap();
        }
        let names: Vec<_> = members(shape, has_two_forms, &options).iter().map(|member| member.name).collect();
        names.join(" ")
    }

    #[test]
    fn options_select_the_members_of_their_names() {
        assert_eq!(names(Shape::Linear, false, &[]), "linear-lemmas");
        assert_eq!(names(Shape::Large, false, &[("engine", "linear")]), "linear-lemmas linear-cases");
        assert_eq!(names(Shape::Large, true, &[("engine", "linear")]), "linear-lemmas linear-cases linear-eager");
        assert_eq!(names(Shape::Small, true, &[("engine", "ccd"), ("ccd.method", "tree")]), "ccd-brown ccd-triangular");
        assert_eq!(
            names(Shape::Small, true, &[("engine", "ccd"), ("ccd.method", "chains")]),
            "ccd-chains-triangular ccd-chains"
        );
        assert_eq!(names(Shape::Large, true, &[("threads", "10")]).matches("mcsat-explorer").count(), 3);
        for order in ["activity", "brown", "triangular", "degree"] {
            let chosen = names(Shape::Small, true, &[("engine", "mcsat"), ("mcsat.order", order)]);
            assert_eq!(chosen, format!("mcsat-{order}"));
        }
    }

    #[test]
    fn teams_divide_the_members_evenly_and_each_is_complete() {
        for shape in [Shape::EquationRich, Shape::Small, Shape::Large, Shape::Integer] {
            for teams in 2..=4 {
                let mut dealt = Vec::new();
                let mut loads = Vec::new();
                for team in 0..teams {
                    let members = members(shape, true, &Options { teams, team, ..Options::default() });
                    assert!(members.iter().any(|member| member.engine.role() == Role::Complete));
                    loads.push(members.iter().map(|member| u32::from(member.share(shape))).sum::<u32>());
                    dealt.extend(members.iter().map(|member| member.name));
                }
                dealt.sort_unstable();
                let mut all = PORTFOLIO.map(|member| member.name);
                all.sort_unstable();
                assert_eq!(dealt, all);
                loads.sort_unstable();
                assert!(4 * loads[loads.len() - 1] <= 5 * loads[0], "{shape:?}: {loads:?}");
            }
        }
    }

    #[test]
    fn a_team_beyond_the_complete_engines_repeats_another() {
        assert_eq!(names(Shape::Linear, false, &[("teams", "2"), ("team", "1")]), "linear-lemmas");
        let trees = |team| [("engine", "ccd"), ("ccd.method", "tree"), ("teams", "3"), ("team", team)];
        let teams = ["0", "1", "2"].map(|team| names(Shape::Small, true, &trees(team)));
        assert_eq!(teams, ["ccd-brown", "ccd-triangular", "ccd-brown"]);
    }
}

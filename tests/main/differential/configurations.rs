//! The settings of the solver that take turns.

#[derive(Clone, Copy)]
pub struct Configuration {
    /// Each as `NAME=VALUE`.
    options: &'static str,
    /// Whether it decides every query, given the work.
    pub is_complete: bool,
}

const fn complete(options: &'static str) -> Configuration {
    Configuration { options, is_complete: true }
}

const fn incomplete(options: &'static str) -> Configuration {
    Configuration { options, is_complete: false }
}

/// What most people run.
const USUAL: [Configuration; 4] =
    [complete("engine=auto"), complete("engine=auto"), complete("engine=mcsat"), complete("engine=ccd")];

/// Mostly without the simplifier, which would answer for the engine.
const SPECIAL: [Configuration; 17] = [
    complete("engine=ccd simplify=false ccd.method=chains"),
    complete("engine=mcsat simplify=false mcsat.order=activity"),
    incomplete("engine=linear simplify=false"),
    complete("engine=ccd simplify=false ccd.method=tree"),
    complete("engine=mcsat simplify=false mcsat.order=brown mcsat.cell=projection"),
    incomplete("engine=intervals simplify=false"),
    complete("engine=ccd ccd.method=chains"),
    complete("engine=mcsat simplify=false mcsat.cell=tree mcsat.look-ahead=false"),
    incomplete("engine=local simplify=false"),
    complete("engine=ccd simplify=false ccd.equations=false"),
    complete("engine=mcsat simplify=false mcsat.order=triangular mcsat.stand-ins=0"),
    incomplete("engine=linear"),
    complete("engine=ccd simplify=false ccd.method=chains"),
    complete("engine=mcsat mcsat.order=degree"),
    incomplete("engine=intervals"),
    complete("engine=auto simplify=false"),
    complete("engine=auto threads=2"),
];

/// For each query; a unit is about a nanosecond.
const WORK: u64 = 12_000_000;
/// An incomplete engine often searches until its work is used up.
const INCOMPLETE_WORK: u64 = 2_000_000;
/// Only work that is not counted can take this long.
const MILLISECONDS: u64 = 60_000;

impl Configuration {
    /// The lengths of the two lists and the period of the families have no common factor, so each
    /// family meets each pair.
    pub fn usual(seed: u64) -> Self {
        USUAL[(seed % USUAL.len() as u64) as usize]
    }

    pub fn special(seed: u64) -> Self {
        SPECIAL[(seed % SPECIAL.len() as u64) as usize]
    }

    pub fn commands(self, seed: u64, has_self_checks: bool) -> String {
        let work = if self.is_complete { WORK } else { INCOMPLETE_WORK };
        // Without the option a certificate comes from a second search, so both ways of searching are tried.
        let keeps_proofs = fastrand::Rng::with_seed(seed).bool();
        let checks = format!("self-check={has_self_checks} produce-proofs={keeps_proofs}");
        let options = format!("{} seed={seed} {checks} rlimit={work} timeout={MILLISECONDS}", self.options);
        options.split(' ').map(|option| format!("(set-option :{})", option.replace('=', " "))).collect()
    }
}

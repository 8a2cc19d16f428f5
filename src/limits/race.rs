//! Several attempts at one question take turns, in growing slices of counted work, until one
//! answers. With one lane only one of them runs at a time, and the outcome is repeatable.

use std::sync::mpsc::channel;
use std::time::Duration;

use super::meter::{self, SEAT, Step};
use super::worker::{Message, Report, Worker};

const SHORTEST_TURN: u64 = 1_000_000;
const LONGEST_TURN: u64 = 100_000_000;
const PATIENCE: Duration = Duration::from_millis(10);

type Attempt<T> = Box<dyn FnOnce() -> Step<Option<T>> + Send>;

pub(crate) struct Contestant<T> {
    name: &'static str,
    share: f64,
    attempt: Option<Attempt<T>>,
    worker: Option<Worker>,
    work: u64,
    waiting: bool,
}

impl<T> Contestant<T> {
    /// An attempt that returns `None` has given up.
    pub fn new(name: &'static str, attempt: impl FnOnce() -> Step<Option<T>> + Send + 'static) -> Self {
        Self { name, share: 1.0, attempt: Some(Box::new(attempt)), worker: None, work: 0, waiting: true }
    }

    pub fn with_share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    /// When its next turn would be half over, so that a small share also starts late.
    fn clock(&self) -> f64 {
        (self.work + self.turn() / 2) as f64 / self.share
    }

    fn turn(&self) -> u64 {
        (self.work / 4).clamp(SHORTEST_TURN, LONGEST_TURN)
    }
}

/// The first answer and who gave it, or `None` if all gave up. The caller pays for all the work.
pub(crate) fn race<T: Send + 'static>(mut field: Vec<Contestant<T>>, lanes: usize) -> Step<Option<(&'static str, T)>> {
    let statistics = SEAT.with_borrow(|seat| seat.as_ref().map(|seat| seat.statistics.clone())).unwrap_or_default();
    let (outbox, inbox) = channel();
    let mut running = 0;
    loop {
        while running < lanes {
            let waiting = field.iter_mut().enumerate().filter(|(_, contestant)| contestant.waiting);
            let Some((index, next)) = waiting.min_by(|a, b| a.1.clock().total_cmp(&b.1.clock())) else { break };
            let turn = next.turn();
            if let Some(attempt) = next.attempt.take() {
                next.worker = Worker::start((index, next.name), turn, statistics.clone(), outbox.clone(), attempt);
            } else if let Some(worker) = &next.worker {
                worker.grant(turn);
            }
            next.waiting = false;
            running += usize::from(next.worker.is_some());
        }
        if running == 0 {
            return Ok(None);
        }
        let Ok(Message { worker, work, report }) = inbox.recv_timeout(PATIENCE) else {
            meter::poll()?;
            continue;
        };
        running -= 1;
        let contestant = &mut field[worker];
        let fresh = work.saturating_sub(contestant.work);
        contestant.work += fresh;
        statistics.add(contestant.name, "work", fresh);
        // A large payment in advance holds its contestant back; the others go on meanwhile.
        meter::charge(fresh.min(4 * LONGEST_TURN) as usize);
        match report {
            Report::Finished(Ok(Some(answer))) => return Ok(Some((contestant.name, answer))),
            Report::Paused => contestant.waiting = true,
            Report::Finished(_) | Report::Failed => contestant.worker = None,
        }
        meter::checkpoint()?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::spend;

    fn needing(name: &'static str, steps: usize) -> Contestant<usize> {
        Contestant::new(name, move || (0..steps).try_for_each(|_| spend(100_000)).map(|()| Some(steps)))
    }

    #[test]
    fn the_least_work_per_share_wins() {
        assert_eq!(race(vec![needing("slow", 900), needing("quick", 300)], 1), Ok(Some(("quick", 300))));
        let favoured = needing("slow", 900).with_share(10.0);
        assert_eq!(race(vec![favoured, needing("quick", 300)], 1), Ok(Some(("slow", 900))));
    }

    #[test]
    fn giving_up_and_failing_leave_the_race_to_the_others() {
        let field = || vec![Contestant::new("meek", || Ok(None)), Contestant::new("broken", || panic!("on purpose"))];
        assert_eq!(race(field(), 2), Ok(None));
        let mut with_winner = field();
        with_winner.push(needing("sound", 50));
        assert_eq!(race(with_winner, 1), Ok(Some(("sound", 50))));
    }
}

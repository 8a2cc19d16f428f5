//! Several attempts at one question take turns, in growing slices of counted work, until one
//! answers. With one lane only one of them runs at a time, and the outcome is repeatable.
//!
//! When together they pass the memory budget, the one that holds the most is stopped. Under a
//! limit it is dropped. Without one it starts again later, when the budget has grown.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use super::memory::{Account, Budget, MEGABYTE};
use super::meter::{self, SEAT, Step};
use super::worker::{Commission, Message, Report, Worker};
use crate::statistics::Statistics;

const SHORTEST_TURN: u64 = 1_000_000;
const LONGEST_TURN: u64 = 100_000_000;
const PATIENCE: Duration = Duration::from_millis(10);
/// A task that holds less than this part of the budget is not what fills it.
const LEAST_PART_OF_HOG: u64 = 32;
/// Each engine has its own form of the problem, and that is no growth. On a formula of 200,000
/// clauses, thirteen engines together held about four times what the query did before they started.
const COPIES_OF_PROBLEM: u64 = 4;

type Attempt<T> = Arc<dyn Fn() -> Step<Option<T>> + Send + Sync>;

/// What is lost if a task is stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It may never answer, so it can always go.
    Incomplete,
    /// It answers in the end. The last of these that is under way stays.
    Complete,
    /// It has a part of the question to itself, and always stays.
    Essential,
}

enum State {
    /// It has no worker, and gets one at its next turn.
    Unstarted,
    Running(Worker),
    Paused(Worker),
    Out,
}

pub(crate) struct Task<T> {
    name: &'static str,
    share: f64,
    role: Role,
    attempt: Attempt<T>,
    state: State,
    work: u64,
    /// The part of `work` that was done before the last restart.
    lost_work: u64,
    /// What it said that its next turn will allocate.
    announced_bytes: u64,
}

impl<T> Task<T> {
    /// An attempt that returns `None` has given up. It is called again if it is restarted.
    pub fn new(name: &'static str, attempt: impl Fn() -> Step<Option<T>> + Send + Sync + 'static) -> Self {
        let attempt = Arc::new(attempt);
        Self {
            name,
            share: 1.0,
            role: Role::Complete,
            attempt,
            state: State::Unstarted,
            work: 0,
            lost_work: 0,
            announced_bytes: 0,
        }
    }

    pub fn with_share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// When its next turn would be half over, so that a small share also starts late.
    fn clock(&self) -> f64 {
        (self.work + self.turn() / 2) as f64 / self.share
    }

    fn turn(&self) -> u64 {
        (self.work / 4).clamp(SHORTEST_TURN, LONGEST_TURN)
    }

    fn is_waiting(&self) -> bool {
        matches!(self.state, State::Unstarted | State::Paused(_))
    }

    /// Whether it still has all that it has worked out.
    fn is_under_way(&self) -> bool {
        match self.state {
            State::Running(_) | State::Paused(_) => true,
            State::Unstarted => self.lost_work == 0,
            State::Out => false,
        }
    }

    /// Zero unless it is paused.
    fn paused_bytes(&self) -> u64 {
        if let State::Paused(worker) = &self.state { worker.account.bytes() + self.announced_bytes } else { 0 }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Winner<T> {
    pub name: &'static str,
    pub answer: T,
}

struct Race<T> {
    field: Vec<Task<T>>,
    statistics: Arc<Statistics>,
    account: Arc<Account>,
    /// What the caller held at the start.
    problem_bytes: u64,
    outbox: Sender<Message<Option<T>>>,
}

impl<T: Send + 'static> Race<T> {
    fn running(&self) -> usize {
        self.field.iter().filter(|task| matches!(task.state, State::Running(_))).count()
    }

    fn next_in_turn(&self) -> Option<usize> {
        let waiting = (0..self.field.len()).filter(|&number| self.field[number].is_waiting());
        waiting.min_by(|&a, &b| self.field[a].clock().total_cmp(&self.field[b].clock()))
    }

    fn give_turn(&mut self, number: usize) {
        let task = &mut self.field[number];
        let turn = task.turn();
        if let State::Paused(worker) = std::mem::replace(&mut task.state, State::Out) {
            worker.grant(turn);
            task.state = State::Running(worker);
            return;
        }
        let commission = Commission {
            number,
            name: task.name,
            first_turn: turn,
            statistics: self.statistics.clone(),
            account: Account::for_worker(&self.account),
            outbox: self.outbox.clone(),
        };
        let attempt = task.attempt.clone();
        task.state = Worker::start(commission, move || attempt()).map_or(State::Out, State::Running);
    }

    /// Books a turn that has ended, and returns the answer if it brought one.
    fn end_turn(&mut self, Message { worker: number, work, report }: Message<Option<T>>) -> Option<T> {
        let task = &mut self.field[number];
        let fresh = task.lost_work.saturating_add(work).saturating_sub(task.work);
        task.work += fresh;
        self.statistics.add(task.name, "work", fresh);
        // A large payment in advance holds its task back; the others go on meanwhile.
        meter::charge(fresh.min(4 * LONGEST_TURN) as usize);
        match (report, std::mem::replace(&mut task.state, State::Out)) {
            (Report::Finished(Ok(answer)), _) => return answer,
            (Report::Paused(bytes), State::Running(worker)) => {
                task.state = State::Paused(worker);
                task.announced_bytes = bytes;
            }
            _ => {}
        }
        log::trace!("{} has done {} work, and holds {} bytes", task.name, task.work, task.paused_bytes());
        None
    }

    fn announced_bytes(&self) -> u64 {
        let paused = self.field.iter().filter(|task| matches!(task.state, State::Paused(_)));
        paused.map(|task| task.announced_bytes).sum()
    }

    fn may_stop(&self, number: usize) -> bool {
        let is_left = |other: &&Task<T>| other.role == Role::Complete && other.is_under_way();
        match self.field[number].role {
            Role::Incomplete => true,
            Role::Complete => self.field.iter().filter(is_left).count() > 1,
            Role::Essential => false,
        }
    }

    /// Stops the tasks that hold the most, until the job is within its budget.
    fn stop_hogs(&mut self) {
        let budget = self.account.budget();
        let room_for_copies = if budget == Budget::Growing { COPIES_OF_PROBLEM * self.problem_bytes } else { 0 };
        let most_bytes = budget.after(meter::work_done()) + room_for_copies;
        while self.account.job_exceeds(most_bytes.saturating_sub(self.announced_bytes())) {
            let candidates = (0..self.field.len()).filter(|&number| self.may_stop(number));
            let Some(number) = candidates.max_by_key(|&number| self.field[number].paused_bytes()) else { return };
            let hog = &mut self.field[number];
            if hog.paused_bytes() <= most_bytes / LEAST_PART_OF_HOG {
                return;
            }
            log::info!("{} is stopped, as it needs {} MB", hog.name, hog.paused_bytes() / MEGABYTE);
            self.statistics.add(hog.name, "stops-for-memory", 1);
            hog.state = if budget == Budget::Growing { State::Unstarted } else { State::Out };
            hog.lost_work = hog.work;
            // Its next turn then comes when the others have done as much again.
            hog.share /= 2.0;
        }
    }
}

/// The first answer and who gave it, or `None` if all gave up. The caller pays for all the work.
pub(crate) fn race<T: Send + 'static>(field: Vec<Task<T>>, lanes: usize) -> Step<Option<Winner<T>>> {
    let (statistics, account) = SEAT.with_borrow(|seat| match seat {
        Some(seat) => (seat.statistics.clone(), seat.account.clone()),
        None => (Arc::default(), Account::for_job(Budget::Growing)),
    });
    let (outbox, inbox) = channel();
    let mut race = Race { field, statistics, problem_bytes: account.bytes(), account, outbox };
    loop {
        while race.running() < lanes
            && let Some(number) = race.next_in_turn()
        {
            race.give_turn(number);
        }
        if race.running() == 0 {
            return Ok(None);
        }
        let Ok(message) = inbox.recv_timeout(PATIENCE) else {
            meter::poll()?;
            continue;
        };
        let name = race.field[message.worker].name;
        if let Some(answer) = race.end_turn(message) {
            return Ok(Some(Winner { name, answer }));
        }
        race.stop_hogs();
        meter::checkpoint()?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheduler::memory::note_allocation;
    use crate::scheduler::{Limits, Stop, spend};

    fn needing(name: &'static str, steps: usize) -> Task<usize> {
        Task::new(name, move || (0..steps).try_for_each(|_| spend(100_000)).map(|()| Some(steps)))
    }

    #[test]
    fn the_least_work_per_share_wins() {
        assert_eq!(
            race(vec![needing("slow", 900), needing("quick", 300)], 1),
            Ok(Some(Winner { name: "quick", answer: 300 }))
        );
        let favoured = needing("slow", 900).with_share(10.0);
        assert_eq!(race(vec![favoured, needing("quick", 300)], 1), Ok(Some(Winner { name: "slow", answer: 900 })));
    }

    #[test]
    fn giving_up_and_failing_leave_the_race_to_the_others() {
        let field = || vec![Task::new("meek", || Ok(None)), Task::new("broken", || panic!("on purpose"))];
        assert_eq!(race(field(), 2), Ok(None));
        let mut with_winner = field();
        with_winner.push(needing("sound", 50));
        assert_eq!(race(with_winner, 1), Ok(Some(Winner { name: "sound", answer: 50 })));
    }

    /// Takes a megabyte at each step, on paper only, and answers after `steps`.
    fn growing(name: &'static str, steps: usize) -> Task<usize> {
        Task::new(name, move || {
            for _ in 0..steps {
                note_allocation(MEGABYTE as i64);
                spend(500_000)?;
            }
            Ok(Some(steps))
        })
    }

    struct Ending {
        winner: Result<Option<&'static str>, Stop>,
        stops: u64,
    }

    fn race_within(megabytes: Option<u64>, field: Vec<Task<usize>>) -> Ending {
        let statistics = Arc::default();
        let limits = Limits { megabytes, ..Limits::default() };
        let winner = limits.run(&statistics, move || Ok(race(field, 1)?.map(|winner| winner.name)));
        let stops = statistics.entries().into_iter().filter(|entry| entry.0.ends_with(".stops-for-memory"));
        Ending { winner, stops: stops.map(|entry| entry.1).sum() }
    }

    #[test]
    fn a_hog_is_dropped_under_a_limit_and_restarted_without_one() {
        let field = || vec![growing("hog", usize::MAX), needing("modest", 50_000)];
        let limited = race_within(Some(300), field());
        assert_eq!((limited.winner, limited.stops), (Ok(Some("modest")), 1));
        let unlimited = race_within(None, field());
        assert_eq!(unlimited.winner, Ok(Some("modest")));
        assert!(unlimited.stops > 1);
    }

    #[test]
    fn the_last_complete_task_may_use_all_the_memory() {
        let endless = || needing("endless", usize::MAX).with_role(Role::Incomplete);
        let unlimited = race_within(None, vec![growing("large", 2000), endless()]);
        assert_eq!((unlimited.winner, unlimited.stops), (Ok(Some("large")), 0));
        let limited = race_within(Some(300), vec![growing("hog", usize::MAX), endless()]);
        assert_eq!(limited.winner, Err(Stop::Memory));
    }

    #[test]
    fn tasks_that_all_outgrow_the_budget_do_not_stop_each_other_for_ever() {
        let ending = race_within(None, vec![growing("first", 1500), growing("second", 1500)]);
        assert!(matches!(ending.winner, Ok(Some(_))) && ending.stops <= 3, "{}", ending.stops);
    }

    #[test]
    fn copies_of_a_large_problem_are_no_hogs() {
        let statistics = Arc::<Statistics>::default();
        let job = || {
            note_allocation(500 * MEGABYTE as i64);
            spend(1_000_000)?;
            Ok(race(vec![growing("first", 400), growing("second", 400)], 1)?.is_some())
        };
        assert_eq!(Limits::default().run(&statistics, job), Ok(true));
        assert!(statistics.entries().iter().all(|entry| !entry.0.ends_with(".stops-for-memory")));
    }

    #[test]
    fn a_task_is_stopped_before_an_allocation_that_it_announces() {
        let announcing = |megabytes: usize| {
            Task::new("hasty", move || crate::scheduler::announce_allocation(megabytes << 20).map(|()| Some(0)))
        };
        let refused = race_within(Some(300), vec![announcing(250), needing("modest", 50)]);
        assert_eq!((refused.winner, refused.stops), (Ok(Some("modest")), 1));
        assert_eq!(race_within(Some(300), vec![announcing(100), needing("modest", 50)]).winner, Ok(Some("hasty")));
    }
}

//! Several attempts at one question take turns, in growing slices of counted work, until one
//! answers. With one thread only one of them runs at a time, and the outcome is repeatable.
//! One that has stopped making progress pays more for its slices, until it makes some again.
//!
//! When together they pass the memory budget, the one that holds the most is stopped. Under a
//! limit it is dropped. Without one it starts again later, when the budget has grown.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use super::context::{Halt, with_context};
use super::memory::{Account, Budget, MEGABYTE};
use super::meter;
use super::stop::Step;
use super::worker::{Message, Report, Setup, Worker};
use crate::statistics::Statistics;

/// About 1 ms, which is long beside the switch between two threads.
const SHORTEST_SLICE: u64 = 1_000_000;
/// About 0.1 s: a task whose answer is due waits no longer than this for each of the others.
const LONGEST_SLICE: u64 = 100_000_000;
/// How long the race waits for a report before it looks whether it is dismissed itself.
const PATIENCE: Duration = Duration::from_millis(10);
/// A task that holds less than this part of the budget is not what fills it.
const LEAST_PART_OF_HOG: u64 = 32;
/// Each engine has its own form of the problem, and that is no growth. On a formula of 200,000
/// clauses, thirteen engines together held about four times what the query did before they started.
const COPIES_OF_PROBLEM: u64 = 4;
/// About 0.2 s. A search has stalled once it has learned nothing for so long, and for half of all its work.
const SHORTEST_STALL: u64 = 200_000_000;
/// A stalled search is mostly in one huge resultant. It keeps a quarter of its share, as that may end.
const PRICE_IN_STALL: u64 = 4;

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
    /// It has no worker, and gets one at its next time slice.
    Unstarted,
    Running(Worker),
    Paused(Worker),
    Out,
}

pub(crate) struct Task<T> {
    name: &'static str,
    share: f64,
    role: Role,
    /// It gets no time slice before the race has done this much work, unless a thread would be idle.
    delay: u64,
    attempt: Attempt<T>,
    state: State,
    work: u64,
    /// What it has paid beyond `work`, for stalling.
    penalty: u64,
    /// How long it has stood by since it last worked.
    idleness: u64,
    /// The part of `work` that was done before the last restart.
    lost_work: u64,
    /// What it said that its next time slice will allocate.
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
            delay: 0,
            attempt,
            state: State::Unstarted,
            work: 0,
            penalty: 0,
            idleness: 0,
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

    pub fn with_delay(self, delay: u64) -> Self {
        Self { delay, ..self }
    }

    /// When its next time slice would be half over, so that a small share also starts late.
    fn clock(&self) -> f64 {
        ((self.work + self.idleness + self.slice() / 2) as f64 + self.penalty as f64) / self.share
    }

    fn slice(&self) -> u64 {
        (self.work / 4).clamp(SHORTEST_SLICE, LONGEST_SLICE)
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
    tasks: Vec<Task<T>>,
    statistics: Arc<Statistics>,
    account: Arc<Account>,
    /// What the caller held at the start.
    problem_bytes: u64,
    outbox: Sender<Message<Option<T>>>,
}

impl<T: Send + 'static> Race<T> {
    fn running(&self) -> usize {
        self.tasks.iter().filter(|task| matches!(task.state, State::Running(_))).count()
    }

    fn next_in_turn(&self) -> Option<usize> {
        let waiting = (0..self.tasks.len()).filter(|&number| self.tasks[number].is_waiting());
        let work = self.tasks.iter().fold(0, |sum: u64, task| sum.saturating_add(task.work));
        let is_early = |number: usize| work < self.tasks[number].delay;
        waiting.min_by(|&a, &b| {
            is_early(a).cmp(&is_early(b)).then(self.tasks[a].clock().total_cmp(&self.tasks[b].clock()))
        })
    }

    fn give_slice(&mut self, number: usize) {
        let task = &mut self.tasks[number];
        let slice = task.slice();
        if let State::Paused(worker) = std::mem::replace(&mut task.state, State::Out) {
            worker.grant(slice);
            task.state = State::Running(worker);
            return;
        }
        log::info!("{} starts", task.name);
        let setup = Setup {
            number,
            name: task.name,
            first_slice: slice,
            statistics: self.statistics.clone(),
            account: Account::for_worker(&self.account),
            outbox: self.outbox.clone(),
        };
        let attempt = task.attempt.clone();
        task.state = Worker::start(setup, move || attempt()).map_or(State::Out, State::Running);
    }

    /// Books a time slice that has ended, and returns the answer if it brought one.
    fn end_slice(&mut self, message: Message<Option<T>>) -> Option<T> {
        let Message { worker: number, work, work_since_progress, report } = message;
        let task = &mut self.tasks[number];
        let fresh = task.lost_work.saturating_add(work).saturating_sub(task.work);
        task.work += fresh;
        if work_since_progress.is_some_and(|stall| stall > SHORTEST_STALL.max(work / 2)) {
            task.penalty = task.penalty.saturating_add(fresh.saturating_mul(PRICE_IN_STALL - 1));
        }
        self.statistics.add(task.name, "work", fresh);
        // A large payment in advance holds its task back; the others go on meanwhile.
        meter::charge(fresh.min(4 * LONGEST_SLICE) as usize);
        match (report, std::mem::replace(&mut task.state, State::Out)) {
            (Report::Finished(Ok(Some(answer))), _) => {
                log::info!("{} ends with an answer, after {} work", task.name, task.work);
                return Some(answer);
            }
            (Report::Halted(Halt::Paused { announced_bytes }), State::Running(worker)) => {
                task.state = State::Paused(worker);
                task.announced_bytes = announced_bytes;
                task.idleness = 0;
                log::trace!("{} pauses after {} work, with {} bytes", task.name, task.work, task.paused_bytes());
            }
            (Report::Halted(Halt::Idle), State::Running(worker)) => {
                task.state = State::Paused(worker);
                task.announced_bytes = 0;
                task.idleness += (task.idleness / 4).clamp(SHORTEST_SLICE, LONGEST_SLICE);
            }
            (Report::Halted(_), _) => log::info!("{} fails, after {} work", task.name, task.work),
            (Report::Finished(_), _) => log::info!("{} gives up, after {} work", task.name, task.work),
        }
        None
    }

    fn announced_bytes(&self) -> u64 {
        let paused = self.tasks.iter().filter(|task| matches!(task.state, State::Paused(_)));
        paused.map(|task| task.announced_bytes).sum()
    }

    fn may_stop(&self, number: usize) -> bool {
        let is_left = |other: &&Task<T>| other.role == Role::Complete && other.is_under_way();
        match self.tasks[number].role {
            Role::Incomplete => true,
            Role::Complete => self.tasks.iter().filter(is_left).count() > 1,
            Role::Essential => false,
        }
    }

    /// Stops the tasks that hold the most, until the job is within its budget.
    fn stop_hogs(&mut self) {
        let budget = self.account.budget();
        let room_for_copies = if budget == Budget::Growing { COPIES_OF_PROBLEM * self.problem_bytes } else { 0 };
        let most_bytes = budget.after(meter::work_done()) + room_for_copies;
        while self.account.job_exceeds(most_bytes.saturating_sub(self.announced_bytes())) {
            let candidates = (0..self.tasks.len()).filter(|&number| self.may_stop(number));
            let Some(number) = candidates.max_by_key(|&number| self.tasks[number].paused_bytes()) else { return };
            let hog = &mut self.tasks[number];
            if hog.paused_bytes() <= most_bytes / LEAST_PART_OF_HOG {
                return;
            }
            log::info!("{} is stopped, as it needs {} MB", hog.name, hog.paused_bytes() / MEGABYTE);
            self.statistics.add(hog.name, "stops-for-memory", 1);
            hog.state = if budget == Budget::Growing { State::Unstarted } else { State::Out };
            hog.lost_work = hog.work;
            // Its next time slice then comes when the others have done as much again.
            hog.share /= 2.0;
        }
    }
}

/// The workers that are left stop when they are dropped.
impl<T> Drop for Race<T> {
    fn drop(&mut self) {
        for task in self.tasks.iter().filter(|task| matches!(task.state, State::Running(_) | State::Paused(_))) {
            log::info!("{} is dismissed, after {} work", task.name, task.work);
        }
    }
}

/// The first answer and who gave it, or `None` if all gave up. The caller pays for all the work.
pub(crate) fn race<T: Send + 'static>(tasks: Vec<Task<T>>, threads: usize) -> Step<Option<Winner<T>>> {
    let statistics = with_context(|context| context.statistics.clone()).unwrap_or_default();
    let account = with_context(|context| context.account.clone()).unwrap_or_else(|| Account::for_job(Budget::Growing));
    meter::forget_progress();
    let (outbox, inbox) = channel();
    let mut race = Race { tasks, statistics, problem_bytes: account.bytes(), account, outbox };
    loop {
        while race.running() < threads
            && let Some(number) = race.next_in_turn()
        {
            race.give_slice(number);
        }
        if race.running() == 0 {
            return Ok(None);
        }
        let Ok(message) = inbox.recv_timeout(PATIENCE) else {
            meter::poll()?;
            continue;
        };
        let name = race.tasks[message.worker].name;
        if let Some(answer) = race.end_slice(message) {
            return Ok(Some(Winner { name, answer }));
        }
        race.stop_hogs();
        meter::checkpoint()?;
    }
}

#[cfg(test)]
mod tests;

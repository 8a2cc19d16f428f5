use super::*;
use crate::scheduler::memory::note_allocation;
use crate::scheduler::{Limits, Stop, announce_allocation, note_progress, spend};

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
fn a_task_that_runs_a_race_of_its_own_has_not_stalled() {
    let delegating = Task::new("delegating", || {
        note_progress();
        Ok(race(vec![needing("inner", 20_000)], 1)?.map(|winner| winner.answer))
    });
    assert_eq!(race(vec![delegating, needing("plain", 30_000)], 1).unwrap().unwrap().name, "delegating");
}

#[test]
fn a_task_that_stalls_is_overtaken_and_still_goes_on() {
    let learning = |name, steps: usize, last_progress: usize| {
        Task::new(name, move || {
            for step in 0..steps {
                if step <= last_progress {
                    note_progress();
                }
                spend(1_000_000)?;
            }
            Ok(Some(()))
        })
    };
    let winner = |tasks: [Task<()>; 2]| race(tasks.into(), 1).unwrap().unwrap().name;
    assert_eq!(winner([learning("stalled", 2000, 0), learning("steady", 3000, 3000)]), "steady");
    assert_eq!(winner([learning("stalled", 2000, 0), learning("steady", 20_000, 20_000)]), "stalled");
}

#[test]
fn giving_up_and_failing_leave_the_race_to_the_others() {
    let tasks = || vec![Task::new("meek", || Ok(None)), Task::new("broken", || panic!("on purpose"))];
    assert_eq!(race(tasks(), 2), Ok(None));
    let mut with_winner = tasks();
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

fn race_within(megabytes: Option<u64>, tasks: Vec<Task<usize>>) -> Ending {
    let statistics = Arc::default();
    let limits = Limits { megabytes, ..Limits::default() };
    let winner = limits.run(&statistics, move || Ok(race(tasks, 1)?.map(|winner| winner.name)));
    let stops = statistics.entries().into_iter().filter(|entry| entry.0.ends_with(".stops-for-memory"));
    Ending { winner, stops: stops.map(|entry| entry.1).sum() }
}

#[test]
fn a_hog_is_dropped_under_a_limit_and_restarted_without_one() {
    let tasks = || vec![growing("hog", usize::MAX), needing("modest", 50_000)];
    let limited = race_within(Some(300), tasks());
    assert_eq!((limited.winner, limited.stops), (Ok(Some("modest")), 1));
    let unlimited = race_within(None, tasks());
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
    assert!(matches!(ending.winner, Ok(Some(_))));
    // They first collide at 250 MB each. Every stop lets the other get twice as far, so each needs three at most.
    assert!(ending.stops <= 6, "{}", ending.stops);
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
        Task::new("hasty", move || {
            // Its operands.
            note_allocation(MEGABYTE as i64);
            announce_allocation(megabytes << 20).map(|()| Some(0))
        })
    };
    let refused = race_within(Some(300), vec![announcing(250), needing("modest", 50)]);
    assert_eq!((refused.winner, refused.stops), (Ok(Some("modest")), 1));
    assert_eq!(race_within(Some(300), vec![announcing(100), needing("modest", 50)]).winner, Ok(Some("hasty")));
}

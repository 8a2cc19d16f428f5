//! A queue of indices by activity: a score that grows with each conflict they take part in, and
//! fades with time.

use crate::scheduler::charge;

/// The place of an index that is not in the heap.
const ABSENT: u32 = u32::MAX;
/// What is left of a score after each conflict. Less would follow the latest conflicts more closely,
/// and forget sooner. This is the customary value, not tuned here.
const DECAY: f64 = 0.95;
/// Past this increment everything is scaled down, long before a float would overflow.
const LARGEST_INCREMENT: f64 = 1e100;
const RESCALING: f64 = 1e-100;

pub(crate) struct Activity {
    scores: Vec<f64>,
    /// A binary heap of indices, the most active first.
    heap: Vec<u32>,
    /// Where each index is in the heap.
    places: Vec<u32>,
    /// The worth of a bump. Raising it makes all earlier bumps fade, and touches no score.
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Self { scores: Vec::new(), heap: Vec::new(), places: Vec::new(), increment: 1.0 }
    }
}

impl Activity {
    fn grow(&mut self, index: usize) {
        if self.scores.len() <= index {
            self.scores.resize(index + 1, 0.0);
            self.places.resize(index + 1, ABSENT);
        }
    }

    /// The score in units of one bump now, so that two queues can be compared.
    pub fn score(&self, index: usize) -> f64 {
        self.scores.get(index).map_or(0.0, |score| score / self.increment)
    }

    pub fn insert(&mut self, index: usize) {
        self.grow(index);
        if self.places[index] == ABSENT {
            self.heap.push(index as u32);
            self.sift_up(self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, index: usize, weight: f64) {
        self.grow(index);
        self.scores[index] += weight * self.increment;
        if self.places[index] != ABSENT {
            self.sift_up(self.places[index] as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > LARGEST_INCREMENT {
            for score in &mut self.scores {
                *score *= RESCALING;
            }
            self.increment *= RESCALING;
        }
    }

    /// The most active index that is wanted. More active ones leave the queue.
    pub fn best(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        while let Some(&top) = self.heap.first() {
            if wanted(top as usize) {
                return Some(top as usize);
            }
            charge(40);
            self.places[top as usize] = ABSENT;
            self.heap.swap_remove(0);
            if !self.heap.is_empty() {
                self.sift_down();
            }
        }
        None
    }

    /// Ties go to the smaller index.
    fn precedes(&self, a: u32, b: u32) -> bool {
        (self.scores[a as usize], b) > (self.scores[b as usize], a)
    }

    fn put(&mut self, place: usize, index: u32) {
        self.heap[place] = index;
        self.places[index as usize] = place as u32;
    }

    fn sift_up(&mut self, mut place: usize) {
        let index = self.heap[place];
        while place > 0 && self.precedes(index, self.heap[(place - 1) / 2]) {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, index);
    }

    fn sift_down(&mut self) {
        let index = self.heap[0];
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let right = left + 1;
            let is_right_first = right < self.heap.len() && self.precedes(self.heap[right], self.heap[left]);
            let child = left + usize::from(is_right_first);
            if !self.precedes(self.heap[child], index) {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, index);
    }
}

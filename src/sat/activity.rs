//! A queue of indices by activity: a score that grows with each conflict they take part in, and
//! fades with time.

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.95;

pub(crate) struct Activity {
    scores: Vec<f64>,
    heap: Vec<u32>,
    places: Vec<u32>,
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
        if self.increment > 1e100 {
            self.scores.iter_mut().for_each(|score| *score *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    /// The most active index that is wanted. More active ones leave the queue.
    pub fn best(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        while let Some(&top) = self.heap.first() {
            if wanted(top as usize) {
                return Some(top as usize);
            }
            crate::scheduler::charge(40);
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
        let (index, mut place) = (self.heap[0], 0);
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child =
                left + usize::from(left + 1 < self.heap.len() && self.precedes(self.heap[left + 1], self.heap[left]));
            if !self.precedes(self.heap[child], index) {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, index);
    }
}

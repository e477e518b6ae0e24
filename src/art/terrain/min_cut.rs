//! The cheapest way to say yes or no to each cell of a small grid, when neighbours that differ
//! cost extra. It is found as a minimum cut, by augmenting paths.

use crate::art::theme::NeighbourDirection;

/// The four ways out of a cell. Each is beside its opposite, so that `way ^ 1` is the way back.
const WAYS: usize = 4;
const UNSEEN: u8 = u8::MAX;

/// A yes or no to be chosen for each cell, with the costs of the choices.
#[derive(Debug)]
pub(super) struct MinCut {
    width: usize,
    /// What yes saves over no, for each cell by itself.
    savings: Vec<i32>,
    /// What it costs if a cell is yes and the next one along a way is no.
    capacities: Vec<[i32; WAYS]>,
}

impl MinCut {
    /// A grid of this width, whose cells are numbered in reading order.
    pub fn new(width: usize, savings: Vec<i32>) -> Self {
        Self { width, capacities: vec![[0; WAYS]; savings.len()], savings }
    }

    /// Adds the costs of a cell and the next, indexed by their answers with yes as 1.
    #[inline]
    pub fn add_pair(&mut self, first: usize, direction: NeighbourDirection, costs: [[i32; 2]; 2]) {
        let [[neither, second_only], [first_only, both]] = costs;
        let way = 2 * direction as usize;
        let second = self.next(first, way);
        // A cut cannot express a pair that gains by differing, so such a gain is dropped.
        let surplus = (first_only + second_only - neither - both).max(0);
        let neither = neither.min(first_only + second_only - both);
        // Splitting the surplus evenly leaves most cells with nothing to pass on.
        let (forward, backward) = (surplus / 2, surplus - surplus / 2);
        self.savings[first] += neither - first_only + forward;
        self.savings[second] += neither - second_only + backward;
        self.capacities[first][way] += forward;
        self.capacities[second][way ^ 1] += backward;
    }

    /// For each cell in reading order, whether to say yes. Where it makes no difference, it is no.
    pub fn solve(mut self) -> Vec<bool> {
        let mut way_in = vec![UNSEEN; self.savings.len()];
        let (mut is_yes, mut queue) = (vec![false; self.savings.len()], Vec::new());
        for source in 0..self.savings.len() {
            while self.savings[source] > 0 && !is_yes[source] {
                queue.drain(..).for_each(|cell| way_in[cell] = UNSEEN);
                if !self.spread(source, &is_yes, &mut way_in, &mut queue) {
                    queue.iter().for_each(|&cell| is_yes[cell] = true);
                }
            }
        }
        is_yes
    }

    /// Passes a cell's saving on to cells that would lose by a yes, nearest first. Says whether
    /// any was passed on. If none was, `queue` holds all the cells that are tied to this one.
    fn spread(
        &mut self,
        source: usize,
        is_yes: &[bool],
        way_in: &mut [u8],
        queue: &mut Vec<usize>,
    ) -> bool {
        let (before, mut done) = (self.savings[source], 0);
        way_in[source] = 0;
        queue.push(source);
        while let Some(&cell) = queue.get(done).filter(|_| self.savings[source] > 0) {
            done += 1;
            if self.savings[cell] < 0 {
                self.pass_on(source, cell, way_in);
            }
            for way in (0..WAYS).filter(|&way| self.capacities[cell][way] > 0) {
                let next = self.next(cell, way);
                if way_in[next] == UNSEEN && !is_yes[next] {
                    way_in[next] = way as u8;
                    queue.push(next);
                }
            }
        }
        self.savings[source] < before
    }

    fn pass_on(&mut self, source: usize, sink: usize, way_in: &[u8]) {
        let (mut amount, mut cell) = (self.savings[source].min(-self.savings[sink]), sink);
        while cell != source && amount > 0 {
            let way = usize::from(way_in[cell]);
            cell = self.next(cell, way ^ 1);
            amount = amount.min(self.capacities[cell][way]);
        }
        cell = sink;
        while cell != source && amount > 0 {
            let way = usize::from(way_in[cell]);
            self.capacities[cell][way ^ 1] += amount;
            cell = self.next(cell, way ^ 1);
            self.capacities[cell][way] -= amount;
        }
        self.savings[source] -= amount;
        self.savings[sink] += amount;
    }

    /// Only ways that lead to another cell ever have a capacity.
    #[inline]
    fn next(&self, index: usize, way: usize) -> usize {
        match way {
            0 => index + 1,
            1 => index - 1,
            2 => index + self.width,
            _ => index - self.width,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::level::{Cell, Size};
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn no_other_answers_are_cheaper(
            savings in prop::collection::vec(-9..9, 9),
            differing in prop::collection::vec([0..6, 0..6], 18),
        ) {
            let size = Size::new(3, 3);
            let pairs = size.cells().flat_map(|cell| NeighbourDirection::BOTH.map(|way| (cell, way)));
            let pairs: Vec<_> = (pairs.zip(&differing))
                .filter(|((cell, way), _)| size.contains(way.step(*cell, 1)))
                .map(|((cell, way), &[a, b])| (cell, way, [[0, a], [b, 0]]))
                .collect();
            let mut choices = MinCut::new(3, savings.clone());
            for &(cell, way, costs) in &pairs {
                choices.add_pair((cell.y * 3 + cell.x) as usize, way, costs);
            }

            let cost = |answers: usize| {
                let yes = |cell: Cell| answers >> (cell.y * 3 + cell.x) & 1;
                let saved: i32 = size.cells().zip(&savings).map(|(c, s)| yes(c) as i32 * s).sum();
                pairs.iter().map(|&(c, way, costs)| costs[yes(c)][yes(way.step(c, 1))]).sum::<i32>() - saved
            };
            let found = choices.solve().iter().rfold(0, |bits, &yes| bits << 1 | usize::from(yes));
            prop_assert_eq!(Some(cost(found)), (0..512).map(cost).min());
        }
    }
}

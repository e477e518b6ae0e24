//! k-medoids, by partitioning around medoids (PAM) among a pool of candidates.

use crate::solve::Monitor;

/// The most points that are candidates for medoids. Time and memory grow with it.
const POOL: usize = 256;
/// How many times each medoid is reconsidered, if any keep changing.
const PASSES: usize = 6;

/// Up to `k` points that leave the least weighted distance from each point to its nearest.
///
/// The points must come heaviest first. There are fewer than `k` if more would be of no use, and
/// the answer is meaningless once the monitor is cancelled.
pub(super) fn choose(
    weights: &[u32],
    k: usize,
    distance: impl Fn(usize, usize) -> u32,
    monitor: &Monitor,
) -> Vec<usize> {
    let pool = pool(weights.len());
    let mut costs: Vec<Vec<u32>> = Vec::new();
    for &candidate in pool.iter().take_while(|_| !monitor.is_cancelled()) {
        monitor.report(costs.len(), 2 * pool.len());
        let cost =
            |(point, weight): (usize, &u32)| weight.saturating_mul(distance(candidate, point));
        costs.push(weights.iter().enumerate().map(cost).collect());
    }

    // The candidate that best joins some medoids, and the total cost with it.
    let best_beside = |medoids: &[usize]| {
        let mut nearest = vec![u32::MAX; weights.len()];
        for &medoid in medoids {
            nearest.iter_mut().zip(&costs[medoid]).for_each(|(it, &cost)| *it = cost.min(*it));
        }
        let total = |own: &Vec<u32>| -> u64 {
            own.iter().zip(&nearest).map(|(&own, &nearest)| u64::from(own.min(nearest))).sum()
        };
        costs.iter().map(total).zip(0_usize..).min().filter(|_| !monitor.is_cancelled())
    };
    let (mut medoids, mut total) = (Vec::new(), u64::MAX);
    while medoids.len() < k
        && let Some((lower, medoid)) = best_beside(&medoids).filter(|best| best.0 < total)
    {
        medoids.push(medoid);
        total = lower;
    }
    let mut unchanged = 0;
    for _ in 0..PASSES * medoids.len() {
        let old = medoids.remove(0);
        let better = best_beside(&medoids).filter(|best| best.0 < total);
        unchanged = if better.is_some() { 0 } else { unchanged + 1 };
        total = better.map_or(total, |(lower, _)| lower);
        medoids.push(better.map_or(old, |(_, new)| new));
        if unchanged == medoids.len() {
            break;
        }
    }
    medoids.into_iter().map(|medoid| pool[medoid]).collect()
}

/// The heaviest points, and an even spread of the others.
fn pool(points: usize) -> Vec<usize> {
    let heaviest = points.min(POOL / 2);
    let stride = (points - heaviest).div_ceil(POOL / 2).max(1);
    (0..heaviest).chain((heaviest..points).step_by(stride)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn medoids(places: &[u32], weights: &[u32], k: usize) -> Vec<u32> {
        let distance = |a: usize, b: usize| places[a].abs_diff(places[b]);
        let chosen = choose(weights, k, distance, &Monitor::default());
        let mut chosen: Vec<_> = chosen.into_iter().map(|point| places[point]).collect();
        chosen.sort_unstable();
        chosen
    }

    #[test]
    fn each_group_gets_its_middle_or_its_heaviest_point() {
        assert_eq!(medoids(&[0, 1, 2, 20, 21, 22], &[1; 6], 2), [1, 21]);
        assert_eq!(medoids(&[0, 1, 2, 20, 21, 22], &[5, 1, 1, 1, 1, 1], 2), [0, 21]);
    }

    #[test]
    fn there_are_no_more_medoids_than_different_points() {
        assert_eq!(medoids(&[3, 3, 8], &[1; 3], 15), [3, 8]);
    }
}

//! The idle and the naive player, who should both do badly. Each adds the steps that it takes to a
//! count.

use crate::play::{Action, Status};
use crate::random::RandomStream;
use crate::vgdl::{Simulator, SpriteBehaviour, SpriteKinds, WorldState};

/// The end of the shortest of some runs in which the player does nothing.
pub(super) fn shortest_idle_run(
    simulator: &Simulator,
    ticks: u32,
    runs: u64,
    steps: &mut u64,
) -> WorldState {
    let mut idle = |seed, ticks| {
        let mut world = simulator.start(seed);
        while world.status == Status::Playing && world.tick < ticks {
            *steps += world.tick_cost();
            simulator.advance(&mut world, Action::Wait);
        }
        world
    };
    let mut shortest = idle(0, ticks);
    if shortest.has_used_chance_since(&simulator.start(0)) {
        for seed in 1..runs {
            let run = idle(seed, shortest.tick);
            shortest = if run.status == Status::Playing { shortest } else { run };
        }
    }
    shortest
}

/// The score of a player who looks one step ahead, and makes for the nearest portal or creature.
pub(super) fn naive_score(simulator: &Simulator, seed: u64, ticks: u32, steps: &mut u64) -> i64 {
    let (mut world, mut tie_breaker) = (simulator.start(seed), RandomStream::new(!seed));
    let portal =
        simulator.rulebook.portals().into_iter().filter(|&it| world.count(it.into()) > 0).last();
    let creatures =
        simulator.rulebook.kinds_where(|it| matches!(it.behaviour, SpriteBehaviour::Walker { .. }));
    let worth = |world: &WorldState| match (world.status, portal) {
        (Status::Won, _) => i64::MAX,
        (Status::Lost, _) => i64::MIN,
        (_, Some(portal)) => world.score - 10 * nearest(simulator, world, portal.into()),
        (_, None) => {
            world.score
                - 100 * i64::from(world.count(creatures))
                - nearest(simulator, world, creatures) / 100
        }
    };
    while world.status == Status::Playing && world.tick < ticks {
        let actions = simulator.actions(&world);
        // It waits only if it can do nothing else.
        let outcomes = actions[usize::from(actions.len() > 1)..].iter().map(|&action| {
            let mut next = world.clone();
            *steps += next.tick_cost();
            simulator.advance(&mut next, action);
            next
        });
        let Some(next) = outcomes.max_by_key(|next| (worth(next), tie_breaker.next_u64())) else {
            break;
        };
        world = next;
    }
    world.score
}

/// The square of the pixels from the avatar to the nearest sprite of some kinds, if there is one.
fn nearest(simulator: &Simulator, world: &WorldState, kinds: SpriteKinds) -> i64 {
    let Some(avatar) = world.avatar() else { return 0 };
    let square = |pixels: i32| i64::from(pixels.clamp(-1 << 20, 1 << 20)).pow(2);
    let places = simulator.sprites(world, kinds).map(|(_, at)| at);
    places.map(|at| square(at.x - avatar.at.x) + square(at.y - avatar.at.y)).min().unwrap_or(0)
}

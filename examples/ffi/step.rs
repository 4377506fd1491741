//! Steps a fleet from Rust, with no crates:
//!
//!     rustc --edition 2021 step.rs $(pkg-config --libs-only-L pdstar) -l pdstar

use std::ffi::CStr;
use std::mem::size_of;
use std::os::raw::{c_char, c_void};
use std::ptr::{null, null_mut};

const ROBOT_ARRIVED: u32 = 3;

#[repr(C)]
struct Error {
    status: i32,
    line: u32,
    column: u32,
    message: [c_char; 244],
}

// These carry a size or a stride, so each may stop after the last field that is used here.

#[repr(C)]
struct Grid {
    size: u32,
    width: u32,
    height: u32,
}

#[repr(C)]
struct RobotSpec {
    node: u32,
}

#[repr(C)]
struct Goal {
    robot: u64,
    node: u32,
    heading: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
struct RobotInfo {
    robot: u64,
    node: u32,
    heading: u32,
    next_node: u32,
    state: u32,
}

type Handle = *mut c_void;

#[rustfmt::skip]
extern "C" {
    fn pdstar_world_create_grid(grid: *const Grid, world: *mut Handle, error: *mut Error) -> i32;
    fn pdstar_world_destroy(world: Handle);
    fn pdstar_planner_create(world: Handle, options: *const c_void, planner: *mut Handle, error: *mut Error) -> i32;
    fn pdstar_planner_destroy(planner: Handle);
    fn pdstar_planner_add_robots(planner: Handle, specs: *const RobotSpec, count: u32, stride: u32,
                                 robots: *mut u64, error: *mut Error) -> i32;
    fn pdstar_planner_set_goals(planner: Handle, goals: *const Goal, count: u32, stride: u32,
                                error: *mut Error) -> i32;
    fn pdstar_planner_step(planner: Handle, error: *mut Error) -> i32;
    fn pdstar_planner_get_robots(planner: Handle, infos: *mut RobotInfo, capacity: u32, stride: u32,
                                 count: *mut u32, error: *mut Error) -> i32;
}

/// Lends a call an error to fill in, and turns a failure into its message.
fn check(call: impl FnOnce(*mut Error) -> i32) -> Result<(), String> {
    let mut error = Error { status: 0, line: 0, column: 0, message: [0; 244] };
    match call(&mut error) {
        0 => Ok(()),
        // SAFETY: the library ends the message with a NUL.
        _ => Err(unsafe { CStr::from_ptr(error.message.as_ptr()) }.to_string_lossy().into_owned()),
    }
}

fn size<T>() -> u32 {
    size_of::<T>() as u32
}

/// Destroys its handle when it goes out of scope.
struct Owned(Handle, unsafe extern "C" fn(Handle));

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is NULL or live, and this is its only owner.
        unsafe { (self.1)(self.0) }
    }
}

// SAFETY, for each call below: the handles are live, and each array is as long as its count says.
fn main() -> Result<(), String> {
    const SIDE: u32 = 5;
    const ROBOTS: usize = 4;
    let count = ROBOTS as u32;

    let grid = Grid { size: size::<Grid>(), width: SIDE, height: SIDE };
    let mut world = Owned(null_mut(), pdstar_world_destroy);
    let mut planner = Owned(null_mut(), pdstar_planner_destroy);
    check(|error| unsafe { pdstar_world_create_grid(&grid, &mut world.0, error) })?;
    check(|error| unsafe { pdstar_planner_create(world.0, null(), &mut planner.0, error) })?;

    // From each corner to the opposite one.
    let last = SIDE * SIDE - 1;
    let specs = [0, SIDE - 1, last - (SIDE - 1), last].map(|node| RobotSpec { node });
    let mut robots = [0; ROBOTS];
    check(|error| unsafe {
        pdstar_planner_add_robots(planner.0, specs.as_ptr(), count, size::<RobotSpec>(), robots.as_mut_ptr(), error)
    })?;
    let goals: Vec<Goal> =
        robots.iter().zip(&specs).map(|(&robot, spec)| Goal { robot, node: last - spec.node, heading: 0 }).collect();
    check(|error| unsafe { pdstar_planner_set_goals(planner.0, goals.as_ptr(), count, size::<Goal>(), error) })?;

    for tick in 1..=50 {
        let mut infos = [RobotInfo::default(); ROBOTS];
        let mut listed = 0;
        check(|error| unsafe { pdstar_planner_step(planner.0, error) })?;
        check(|error| unsafe {
            pdstar_planner_get_robots(planner.0, infos.as_mut_ptr(), count, size::<RobotInfo>(), &mut listed, error)
        })?;
        println!("tick {tick:2}: {:?}", infos.map(|info| (info.node % SIDE, info.node / SIDE)));
        if infos.iter().zip(&goals).all(|(info, goal)| info.state == ROBOT_ARRIVED && info.node == goal.node) {
            return Ok(());
        }
    }
    Err("the robots did not arrive".into())
}

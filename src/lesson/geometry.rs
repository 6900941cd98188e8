//! Vectors and rotations in three dimensions, for drawing the polytope of the permutations of up to four elements.
//!
//! The three coordinates of a [`Point`] run to the right, upwards, and towards the viewer.

use std::{array, f64::consts::TAU};

pub(crate) type Point = [f64; 3];

pub(super) const RIGHT: Point = [1.0, 0.0, 0.0];
const TOWARDS_VIEWER: Point = [0.0, 0.0, 1.0];

/// A length or a squared length below this is only rounding error.
const EPSILON: f64 = 1e-12;

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// Scales a vector to length 1. Returns `None` if it is too short to have a direction.
pub(super) fn unit(vector: Point) -> Option<Point> {
    let length = dot(vector, vector).sqrt();
    if length > EPSILON { Some(vector.map(|coordinate| coordinate / length)) } else { None }
}

/// Maps a permutation of n ≤ 4 numbers to a point in n − 1 dimensions. Any further coordinates are 0.
///
/// All permutations of the same numbers have the same sum, so they lie in one hyperplane. The Helmert contrasts are an
/// orthonormal basis of it, and so preserve lengths and angles. Contrast k is (x₁ + … + xₖ − k·xₖ₊₁) / √(k² + k).
/// For example, (1, 2, 3) maps to (−1/√2, −3/√6, 0).
pub(super) fn drop_dimension(x: &[f64]) -> Point {
    let mut point = Point::default();
    for count in 1..x.len() {
        let k = count as f64;
        let sum: f64 = x[..count].iter().sum();
        point[count - 1] = (sum - k * x[count]) / (k * k + k).sqrt();
    }
    point
}

/// A rotation, stored as the three directions that end up pointing right, up, and towards the viewer.
#[derive(Clone, Copy)]
pub(crate) struct Turn([Point; 3]);

impl Turn {
    /// How far the page tips a solid towards the viewer until the user turns it, in radians.
    pub const TIP: f64 = 0.2;

    /// Spins about the vertical axis, and then tips towards the viewer. Both angles are in radians.
    pub fn new(spin: f64, tip: f64) -> Self {
        let (spin_sin, spin_cos) = spin.sin_cos();
        let (tip_sin, tip_cos) = tip.sin_cos();
        Self([
            [spin_cos, 0.0, spin_sin],
            [tip_sin * spin_sin, tip_cos, -tip_sin * spin_cos],
            [-tip_cos * spin_sin, tip_sin, tip_cos * spin_cos],
        ])
    }

    /// Makes the unit vector `up` point upwards. A flat polytope that contains `up` still faces the viewer afterwards.
    pub(super) fn upright(up: Point) -> Self {
        let right = unit(cross(up, TOWARDS_VIEWER)).unwrap_or(RIGHT);
        Self([right, up, cross(right, up)])
    }

    pub fn apply(self, point: Point) -> Point {
        self.0.map(|axis| dot(axis, point))
    }
}

/// Finds the spin about the vertical axis at which a solid is easiest to read, by trying evenly spaced angles.
///
/// Each spin is judged with the solid tipped by [`Turn::TIP`]. The result has no tip, because the page adds that.
pub(super) fn clearest_spin(points: &[Point], edges: &[(usize, usize)]) -> Turn {
    const ANGLES: u32 = 64;
    let mut best_spin = 0.0;
    let mut least_clutter = f64::INFINITY;
    for index in 0..ANGLES {
        let spin = f64::from(index) * TAU / f64::from(ANGLES);
        let turn = Turn::new(spin, Turn::TIP);
        let turned: Vec<Point> = points.iter().map(|&point| turn.apply(point)).collect();
        let clutter = clutter(&turned, edges);
        if clutter < least_clutter {
            least_clutter = clutter;
            best_spin = spin;
        }
    }
    Turn::new(best_spin, 0.0)
}

/// Measures how hard a drawing is to read. Each vertex adds a penalty for being near an edge that does not end at it.
fn clutter(points: &[Point], edges: &[(usize, usize)]) -> f64 {
    /// This keeps the penalty finite for a vertex that is drawn exactly on an edge.
    const SOFTENING: f64 = 0.002;
    let mut clutter = 0.0;
    for (index, &point) in points.iter().enumerate() {
        for &(from, to) in edges {
            if index != from && index != to {
                clutter += 1.0 / (squared_distance_on_screen(point, points[from], points[to]) + SOFTENING);
            }
        }
    }
    clutter
}

/// The squared distance from `point` to the segment from `start` to `end`, ignoring depth.
fn squared_distance_on_screen(point: Point, start: Point, end: Point) -> f64 {
    let offset = [point[0] - start[0], point[1] - start[1], 0.0];
    let segment = [end[0] - start[0], end[1] - start[1], 0.0];
    // The nearest point of the segment lies this fraction of the way along it.
    let fraction = (dot(offset, segment) / (dot(segment, segment) + EPSILON)).clamp(0.0, 1.0);
    let from_nearest = array::from_fn(|axis| offset[axis] - fraction * segment[axis]);
    dot(from_nearest, from_nearest)
}

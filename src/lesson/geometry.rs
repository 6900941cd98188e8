//! The polytope of up to four elements in ordinary space, and turning it.

use std::array::from_fn;

pub(crate) type Point = [f64; 3];

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

/// The direction of `point`, unless it has none.
pub(super) fn unit(point: Point) -> Option<Point> {
    let length = dot(point, point).sqrt();
    (length > 1e-12).then(|| point.map(|part| part / length))
}

/// All arrangements have the same sum, so they lie in one dimension fewer. These are their coordinates there, along
/// the Helmert contrasts, which keep lengths and angles.
pub(super) fn flattened(x: &[f64]) -> Point {
    from_fn(|axis| {
        let k = axis as f64 + 1.0;
        x.get(axis + 1).map_or(0.0, |next| (x[..=axis].iter().sum::<f64>() - k * next) / (k * k + k).sqrt())
    })
}

/// An orientation: the directions that point right, up, and at the viewer.
#[derive(Clone, Copy)]
pub(crate) struct Turn([Point; 3]);

impl Turn {
    /// How far a solid is tipped at first.
    pub const TIP: f64 = 0.2;

    /// The orientation in which `up` points up, and which keeps the plane of a flat polytope facing the viewer.
    pub(super) fn upright(up: Point) -> Self {
        let right = unit(cross(up, [0.0, 0.0, 1.0])).unwrap_or([1.0, 0.0, 0.0]);
        Self([right, up, cross(right, up)])
    }

    /// Spun about the vertical and then tipped towards the viewer, in radians.
    pub fn new(spin: f64, tip: f64) -> Self {
        let ((spin_sin, spin_cos), (tip_sin, tip_cos)) = (spin.sin_cos(), tip.sin_cos());
        Self([
            [spin_cos, 0.0, spin_sin],
            [tip_sin * spin_sin, tip_cos, -tip_sin * spin_cos],
            [-tip_cos * spin_sin, tip_sin, tip_cos * spin_cos],
        ])
    }

    pub fn apply(self, point: Point) -> Point {
        self.0.map(|axis| dot(axis, point))
    }
}

/// The spin at which a solid is easiest to read: its vertices then keep furthest from each other and from other edges.
pub(super) fn clearest(points: &[Point], edges: &[(usize, usize)]) -> Turn {
    let clutter = |spin: f64| -> f64 {
        let turn = Turn::new(spin, Turn::TIP);
        let seen = |index: usize| turn.apply(points[index]);
        let crowding = |index: usize, (from, to): (usize, usize)| {
            let (point, start, end) = (seen(index), seen(from), seen(to));
            let [offset, edge] = [point, end].map(|other| [other[0] - start[0], other[1] - start[1], 0.0]);
            let along = (dot(offset, edge) / (dot(edge, edge) + 1e-12)).clamp(0.0, 1.0);
            let away = from_fn(|axis| offset[axis] - along * edge[axis]);
            if index == from || index == to { 0.0 } else { 1.0 / (dot(away, away) + 0.002) }
        };
        (0..points.len()).flat_map(|index| edges.iter().map(move |&edge| crowding(index, edge))).sum()
    };
    let spins = (0..64).map(|step| f64::from(step) * std::f64::consts::TAU / 64.0).map(|spin| (clutter(spin), spin));
    Turn::new(spins.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1), 0.0)
}

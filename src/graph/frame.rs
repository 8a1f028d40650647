//! A coordinate system, to carry a point from a component into its assembly.

pub type Point = [f64; 3];

#[derive(Clone, Copy)]
pub struct Frame {
    pub origin: Point,
    /// The directions of x, y and z, each of length 1.
    pub axes: [Point; 3],
}

fn dot(one: Point, other: Point) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

fn cross([ax, ay, az]: Point, [bx, by, bz]: Point) -> Point {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

pub fn scaled(point: Point, factor: f64) -> Point {
    point.map(|coordinate| coordinate * factor)
}

pub fn sum(one: Point, other: Point) -> Point {
    [one[0] + other[0], one[1] + other[1], one[2] + other[2]]
}

pub fn difference(one: Point, other: Point) -> Point {
    sum(one, scaled(other, -1.0))
}

pub fn length(point: Point) -> f64 {
    dot(point, point).sqrt()
}

fn normalized(direction: Point) -> Option<Point> {
    let length = length(direction);
    (length > 1e-12).then(|| scaled(direction, 1.0 / length))
}

impl Frame {
    /// Builds the axes as ISO 10303-42 does for a placement, with its defaults. `None` if they are parallel or zero.
    pub fn new(origin: Point, z_axis: Option<Point>, x_hint: Option<Point>) -> Option<Self> {
        let z = normalized(z_axis.unwrap_or([0.0, 0.0, 1.0]))?;
        let is_along_x = z[1] == 0.0 && z[2] == 0.0;
        let hint = x_hint.unwrap_or(if is_along_x { [0.0, 1.0, 0.0] } else { [1.0, 0.0, 0.0] });
        let x = normalized(difference(hint, scaled(z, dot(hint, z))))?;
        Some(Self { origin, axes: [x, cross(z, x), z] })
    }

    /// The same frame, with its origin in another unit.
    pub fn with_origin_scaled(self, factor: f64) -> Self {
        Self { origin: scaled(self.origin, factor), ..self }
    }

    /// The coordinates that a point has in this frame.
    pub fn to_local(self, point: Point) -> Point {
        let offset = difference(point, self.origin);
        self.axes.map(|axis| dot(offset, axis))
    }

    /// The point that has these coordinates in this frame.
    pub fn to_outer(self, local: Point) -> Point {
        (0..3).fold(self.origin, |point, axis| sum(point, scaled(self.axes[axis], local[axis])))
    }
}

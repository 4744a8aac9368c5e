//! Pan and zoom over one figure.

use imp_core::protocol::derivation::{Above, Figure, Judgment};

use super::figure::{COLUMN, ROW};

/// Pixels of an em at full size.
pub const EM: f32 = 14.0;
const MARGIN: f32 = 24.0;

/// Where the figure's top left corner is, in pixels, and its scale.
#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    pub x: f32,
    pub y: f32,
    pub zoom: f32,
}

/// A point or a size in pixels.
pub type Pixels = (f32, f32);

impl Camera {
    pub fn showing_all(figure: &Figure, (width, height): Pixels) -> Self {
        let own = (figure.width * COLUMN * EM, figure.rows as f32 * ROW * EM);
        let zoom = ((width - 2.0 * MARGIN) / own.0).min((height - 2.0 * MARGIN) / own.1).clamp(0.0005, 1.0);
        Self { x: (width - own.0 * zoom) / 2.0, y: (height - own.1 * zoom) / 2.0, zoom }
    }

    /// Zooms around a point, which stays where it is.
    pub fn zoomed(self, factor: f32, (x, y): Pixels) -> Self {
        let zoom = (self.zoom * factor).clamp(0.0005, 3.0);
        Self { x: x - (x - self.x) * zoom / self.zoom, y: y - (y - self.y) * zoom / self.zoom, zoom }
    }

    pub fn moved(self, (x, y): Pixels) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    /// Follows one pointer from `from` to `to`. With a second one held at `other`, the two pinch.
    pub fn dragged(self, from: Pixels, to: Pixels, other: Option<Pixels>) -> Self {
        let by = (to.0 - from.0, to.1 - from.1);
        let Some(other) = other else { return self.moved(by) };
        let distance = |point: Pixels| (point.0 - other.0).hypot(point.1 - other.1).max(1.0);
        let middle = ((from.0 + other.0) / 2.0, (from.1 + other.1) / 2.0);
        self.zoomed(distance(to) / distance(from), middle).moved((by.0 / 2.0, by.1 / 2.0))
    }

    pub fn project(self, column: f32, row: f32) -> Pixels {
        (self.x + column * COLUMN * EM * self.zoom, self.y + row * ROW * EM * self.zoom)
    }

    pub fn centre_of(self, judgment: &Judgment) -> Pixels {
        self.project(judgment.x + judgment.width / 2.0, judgment.row as f32 + 0.5)
    }

    /// Moved as little as will bring a judgment well into sight.
    pub fn revealing(self, judgment: &Judgment, (width, height): Pixels) -> Self {
        let (x, y) = self.centre_of(judgment);
        let inset = (judgment.width / 2.0 * COLUMN * EM * self.zoom + 4.0 * MARGIN).min(width / 2.0);
        let (left, top) = (inset, (2.5 * MARGIN).min(height / 2.0));
        self.moved((x.max(left).min(width - left) - x, y.max(top).min(height - top) - y))
    }

    pub fn sees(self, judgment: &Judgment, (width, height): Pixels) -> bool {
        let (x, span) = if let Above::Bar { x, width, .. } = judgment.above {
            (x, width + 20.0)
        } else {
            (judgment.x, judgment.width)
        };
        let (from, to) =
            (self.project(x, judgment.row as f32 - 1.0), self.project(x + span, judgment.row as f32 + 1.0));
        to.0 > 0.0 && from.0 < width && to.1 > 0.0 && from.1 < height
    }
}

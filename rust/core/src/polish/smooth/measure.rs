//! The roughness of a line, and its bounds.
//!
//! With M copies, a mean load per copy m and a peak P, the roughness is M (P - m)² plus the
//! scatter, the sum of (load - m)². So it falls with the scatter, as long as the peak does not rise.

use crate::fill::Board;
use crate::model::Time;

/// The largest load per copy, as a fraction.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    load: Time,
    copies: Time,
}

impl Peak {
    pub fn of<const RICH: bool>(board: &Board<RICH>) -> Self {
        let stations = board.loads().iter().zip(0..);
        stations.fold(Self { load: 0, copies: 1 }, |peak, (&load, station)| {
            let copies = Time::from(board.copies(station));
            if load * peak.copies > peak.load * copies { Self { load, copies } } else { peak }
        })
    }

    /// The most work of a station that stays within the peak.
    #[inline]
    pub fn limit(self, copies: u32) -> Time {
        let whole = self.load * Time::from(copies);
        if self.copies == 1 { whole } else { whole / self.copies }
    }

    pub fn value(self) -> f64 {
        self.load as f64 / self.copies as f64
    }
}

pub fn roughness<const RICH: bool>(board: &Board<RICH>) -> f64 {
    let peak = Peak::of(board).value();
    let stations = board.loads().iter().zip(0..);
    stations.map(|(&load, station)| squared_gap(load, board.copies(station), peak)).sum()
}

/// The sum of (load per copy - `level`)² over a station's copies.
#[inline]
pub fn squared_gap(load: Time, copies: u32, level: f64) -> f64 {
    let copies = f64::from(copies);
    (load as f64 - level * copies).powi(2) / copies
}

/// What holds for every way of sharing a line's work among its stations.
#[derive(Debug)]
pub struct Measure {
    pub copies: u32,
    pub mean: f64,
    /// No line has a lower peak.
    pub least_peak: f64,
    /// Every load per copy is a multiple of this; 0 with paralleled stations.
    pub grain: Time,
    least: f64,
}

impl Measure {
    pub fn new<const RICH: bool>(board: &Board<RICH>) -> Self {
        let (model, stations) = (board.model, 0..board.count());
        let copies: u32 = stations.clone().map(|station| board.copies(station)).sum();
        let widest = stations.map(|station| board.copies(station)).max().unwrap_or(1);
        let longest = (0..model.tasks()).map(|task| board.time(task as u32)).max().unwrap_or(0);
        let gcd = |mut a: Time, &(mut b): &Time| {
            while b > 0 && a != 1 {
                (a, b) = (b, a % b);
            }
            a
        };
        let grain = if widest == 1 { model.time.iter().fold(0, gcd).max(1) } else { 0 };
        let mean = model.total as f64 / f64::from(copies);
        let mut measure = Self { copies, mean, least_peak: 0.0, grain, least: 0.0 };
        let peak = measure.evenly(model.total, copies, mean).0.max(longest as f64 / widest as f64);
        measure.least_peak = peak;
        // One copy stands at the peak, and the others share the rest.
        measure.least = measure.evenly(model.total - peak as Time, copies - 1, peak).1;
        if grain == 0 {
            measure.least = measure.peak_part(peak);
        }
        measure
    }

    /// Whether arithmetic shows that no line is smoother.
    pub fn is_least(&self, roughness: f64) -> bool {
        !is_below(self.least, roughness)
    }

    #[inline]
    pub fn peak_part(&self, peak: f64) -> f64 {
        f64::from(self.copies) * (peak - self.mean).powi(2)
    }

    /// The peak, and the squared gaps to `level`, of the most even sharing of some work.
    #[inline]
    pub fn evenly(&self, work: Time, copies: u32, level: f64) -> (f64, f64) {
        if copies == 0 {
            return (0.0, 0.0);
        } else if self.grain == 0 {
            return (work as f64 / f64::from(copies), squared_gap(work, copies, level));
        }
        let step = self.grain * Time::from(copies);
        let (low, higher) = (work / step * self.grain, work % step / self.grain);
        let gaps = (Time::from(copies) - higher) as f64 * squared_gap(low, 1, level)
            + higher as f64 * squared_gap(low + self.grain, 1, level);
        ((low + self.grain * higher.min(1)) as f64, gaps)
    }
}

/// A roughness must be below this to count as better than `roughness`, rounding apart.
#[inline]
pub fn bar(roughness: f64) -> f64 {
    roughness * (1.0 - 1e-12) - 1e-6
}

#[inline]
pub fn is_below(a: f64, b: f64) -> bool {
    a < bar(b)
}

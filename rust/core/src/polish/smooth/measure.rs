//! The roughness of a line, and its bounds.
//!
//! With M copies, a mean load per copy m and a peak P, the roughness is M (P - m)² plus the
//! scatter, the sum of (load - m)². So it falls with the scatter, as long as the peak does not
//! rise.

use crate::local::Assignment;
use crate::model::Time;
use crate::restrictions::Variant;

/// The largest load per copy, as a fraction.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    load: Time,
    copies: Time,
}

impl Peak {
    pub fn of<V: Variant>(assignment: &Assignment<V>) -> Self {
        let stations = assignment.loads().iter().zip(0..);
        stations.fold(Self { load: 0, copies: 1 }, |peak, (&load, station)| {
            let copies = Time::from(assignment.copies(station));
            if load * peak.copies > peak.load * copies { Self { load, copies } } else { peak }
        })
    }

    /// The most work of a station that stays within the peak.
    pub fn limit(self, copies: u32) -> Time {
        let whole = self.load * Time::from(copies);
        if self.copies == 1 { whole } else { whole / self.copies }
    }

    pub fn value(self) -> f64 {
        self.load as f64 / self.copies as f64
    }
}

pub fn roughness<V: Variant>(assignment: &Assignment<V>) -> f64 {
    if !assignment.instance.shortcuts().constant_work {
        // Against the peak, wasted time would count as a gain.
        return (0..assignment.count())
            .map(|station| (assignment.duration(station) as f64).powi(2))
            .sum();
    }
    let peak = Peak::of(assignment).value();
    let stations = assignment.loads().iter().zip(0..);
    stations.map(|(&load, station)| squared_gap(load, assignment.copies(station), peak)).sum()
}

/// The sum of (load per copy - `level`)² over a station's copies.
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
    pub fn new<V: Variant>(assignment: &Assignment<V>) -> Self {
        let (instance, stations) = (assignment.instance, 0..assignment.count());
        let copies: u32 = stations.clone().map(|station| assignment.copies(station)).sum();
        let widest = stations.map(|station| assignment.copies(station)).max().unwrap_or(1);
        let carried = |task| assignment.rules().zoning.carried(&instance.time, task);
        let longest = (0..instance.tasks() as u32).map(carried).max().unwrap_or(0);
        let gcd = |mut a: Time, &(mut b): &Time| {
            while b > 0 && a != 1 {
                (a, b) = (b, a % b);
            }
            a
        };
        let grain = if widest == 1 { instance.time.iter().fold(0, gcd).max(1) } else { 0 };
        let mean = instance.total as f64 / f64::from(copies);
        let mut measure = Self { copies, mean, least_peak: 0.0, grain, least: 0.0 };
        let peak =
            measure.evenly(instance.total, copies, mean).0.max(longest as f64 / widest as f64);
        measure.least_peak = peak;
        // One copy stands at the peak, and the others share the rest.
        measure.least = measure.evenly(instance.total - peak as Time, copies - 1, peak).1;
        if grain == 0 {
            measure.least = measure.peak_part(peak);
        }
        measure
    }

    /// Whether arithmetic shows that no line is smoother.
    pub fn is_least(&self, roughness: f64) -> bool {
        !is_below(self.least, roughness)
    }

    pub fn peak_part(&self, peak: f64) -> f64 {
        f64::from(self.copies) * (peak - self.mean).powi(2)
    }

    /// The peak, and the squared gaps to `level`, of the most even sharing of some work.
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
pub fn bar(roughness: f64) -> f64 {
    roughness * (1.0 - 1e-12) - 1e-6
}

pub fn is_below(a: f64, b: f64) -> bool {
    a < bar(b)
}

use super::MAX_STATIONS;

/// The stations at which a task may stand, as inclusive ranges in any order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StationSet(Vec<(u32, u32)>);

impl StationSet {
    const OPEN_END: u32 = u32::MAX;

    pub fn any() -> Self {
        Self(vec![(0, Self::OPEN_END)])
    }

    /// A range that reaches the last station that can be named has no end.
    pub fn new(ranges: impl Iterator<Item = (u32, u32)>) -> Self {
        let end = |last| if last >= MAX_STATIONS - 1 { Self::OPEN_END } else { last };
        let mut ranges: Vec<_> = ranges.map(|(first, last)| (first, end(last))).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn intersect(&self, other: &Self) -> Self {
        let overlaps =
            self.0.iter().flat_map(|a| other.0.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
        Self::new(overlaps.filter(|(first, last)| first <= last))
    }

    #[inline]
    pub fn contains(&self, station: u32) -> bool {
        self.0.iter().any(|&(first, last)| first <= station && station <= last)
    }

    pub fn is_any(&self) -> bool {
        self.0 == [(0, Self::OPEN_END)]
    }

    pub fn first_from(&self, station: u32) -> Option<u32> {
        self.0.iter().find(|range| range.1 >= station).map(|range| range.0.max(station))
    }

    pub fn last_until(&self, station: u32) -> Option<u32> {
        self.0.iter().rfind(|range| range.0 <= station).map(|range| range.1.min(station))
    }

    /// From this station on, either every station is in the set or none is.
    pub fn settled_from(&self) -> u32 {
        self.0
            .last()
            .map_or(0, |&(first, last)| if last == Self::OPEN_END { first } else { last + 1 })
    }
}

//! Lists of the products of one entry from each of some levels.

use crate::cast::truncate_i64;
use crate::error::Result;
use crate::model::Variant;
use crate::model::analysis::sums::{Curve, SUMMING, TERMS, plus, powers, sort_by_key, termwise};
use crate::number::log::ln_scaled;
use crate::number::scaled::Scaled;
use crate::system::memory;

/// The approximate limit on the distinct values in a list. Beyond it, close values are merged.
const MOST_VALUES: usize = 1024;

/// A number, how often it occurs, and one place where it does.
#[derive(Clone)]
pub(super) struct Value<T = ()> {
    pub(super) value: Scaled,
    pub(super) count: f64,
    pub(super) example: T,
}

impl Value {
    /// Its product with a `value` that occurs `count` times.
    pub(super) fn times(&self, value: Scaled, count: f64) -> Self {
        Self { value: self.value * value, count: self.count * count, example: () }
    }
}

/// `values` with the equal ones merged and, if they are still many, the close ones too. A merged
/// value is the mean of its parts, and has the example of the commonest.
pub(super) fn merged<T: Clone>(mut values: Vec<Value<T>>) -> Result<Vec<Value<T>>> {
    sort_by_key(&mut values, &|x| (x.value.exponent(), x.value.mantissa().to_bits()))?;
    let log = |x: &Value<T>| (!x.value.is_zero()).then(|| ln_scaled(x.value));
    let (Some(least), Some(most)) = (values.iter().find_map(log), values.last().and_then(log))
    else {
        return Ok(merged_by(values, |_| None));
    };
    let slot = |width: f64| move |x: &Value<T>| log(x).map(|x| truncate_i64((x - least) / width));
    let distinct = merged_by(values, slot(1e-11));
    let width = (most - least) / MOST_VALUES as f64;
    Ok(if distinct.len() > MOST_VALUES { merged_by(distinct, slot(width)) } else { distinct })
}

fn merged_by<T: Clone>(
    values: Vec<Value<T>>,
    slot: impl Fn(&Value<T>) -> Option<i64>,
) -> Vec<Value<T>> {
    let merge = |close: &[Value<T>]| {
        let count: f64 = close.iter().map(|x| x.count).sum();
        let sum = close.iter().fold(Scaled::ZERO, |sum, x| sum + x.value * Scaled::new(x.count));
        let commonest = close.iter().fold(&close[0], |a, b| if b.count > a.count { b } else { a });
        Value { value: sum / Scaled::new(count), count, example: commonest.example.clone() }
    };
    values.chunk_by(|a, b| slot(a) == slot(b)).map(merge).collect()
}

/// The entries that one level chooses from, relative to the largest.
pub(super) struct Level {
    pub(super) largest: Scaled,
    pub(super) ratios: Vec<Value>,
    /// The sums of the first [`TERMS`] powers of the ratios.
    moments: [f64; TERMS],
    /// In a row of the initiator: the ratio on the diagonal, and the level of the other entries.
    diagonal: Option<(Scaled, Box<Level>)>,
}

impl Level {
    /// If the `entries` are a row of the initiator, `diagonal` is that row's number.
    pub(super) fn new(entries: impl Iterator<Item = f64>, diagonal: Option<usize>) -> Result<Self> {
        let mut all = memory::with_capacity(entries.size_hint().0, SUMMING)?;
        all.extend(entries);
        let mut level = Self::of(&all)?;
        if let Some(place) = diagonal {
            let own = Scaled::new(all.remove(place));
            let ratio = if own.is_zero() { own } else { own / level.largest };
            level.diagonal = Some((ratio, Box::new(Self::of(&all)?)));
        }
        Ok(level)
    }

    fn of(entries: &[f64]) -> Result<Self> {
        let largest = Scaled::new(entries.iter().copied().fold(0.0, f64::max));
        let mut ratios = memory::with_capacity(entries.len(), SUMMING)?;
        let positive = entries.iter().filter(|&&entry| entry > 0.0).map(|&x| Scaled::new(x));
        ratios.extend(positive.map(|x| Value { value: x / largest, count: 1.0, example: () }));
        let moments = ratios.iter().map(|x| powers(1.0, x.value.to_f64())).fold([0.0; TERMS], plus);
        Ok(Self { largest, ratios: merged(ratios)?, moments, diagonal: None })
    }

    pub(super) fn sum(&self) -> Scaled {
        self.largest * Scaled::new(self.moments[0])
    }
}

/// Every product of a factor and of one entry from each of some levels.
pub(super) struct Products {
    /// The power sums of the products that are [light](Curve::light), and so need no listing.
    pub(super) light: [f64; TERMS],
    pub(super) others: Vec<Value>,
}

impl Products {
    pub(super) fn all(factor: Scaled, levels: &[&Level], variant: Variant) -> Result<Self> {
        Self::new(factor, levels, variant, true)
    }

    /// For `levels` that are rows of the initiator: all but the product of their diagonal entries.
    pub(super) fn off_diagonal(
        factor: Scaled,
        levels: &[&Level],
        variant: Variant,
    ) -> Result<Self> {
        Self::new(factor, levels, variant, false)
    }

    /// Starts from the largest product, which each level then splits into smaller ones. Unless the
    /// `whole` is wanted, the product that has taken only diagonal entries so far is kept apart, so
    /// that nothing cancels.
    fn new(factor: Scaled, levels: &[&Level], variant: Variant, whole: bool) -> Result<Self> {
        let (light, mut products) =
            (Curve::Mean(variant).light(), Self { light: [0.0; TERMS], others: vec![] });
        let mut own = levels.iter().fold(factor, |x, level| x * level.largest);
        if whole {
            products.split(own, 1.0, &Level::of(&[1.0])?, light);
        }
        for &level in levels {
            products.light = termwise(products.light, level.moments);
            for product in merged(std::mem::take(&mut products.others))? {
                products.split(product.value, product.count, level, light);
            }
            if let Some((ratio, rest)) =
                level.diagonal.as_ref().filter(|_| !whole && !own.is_zero())
            {
                products.split(own * rest.largest / level.largest, 1.0, rest, light);
                own = own * *ratio;
            }
        }
        Ok(products)
    }

    /// Includes `count` times the products of `value` with the ratios of a `level`.
    fn split(&mut self, value: Scaled, count: f64, level: &Level, light: f64) {
        if value.to_f64() <= light {
            self.light = plus(self.light, termwise(powers(count, value.to_f64()), level.moments));
            return;
        }
        for product in level.ratios.iter().map(|ratio| ratio.times(value, count)) {
            match product.value.to_f64() {
                q if q <= light => self.light = plus(self.light, powers(product.count, q)),
                _ => self.others.push(product),
            }
        }
    }

    /// The sum of a `curve` over the products, each times a `ratio` of at most 1.
    pub(super) fn sum(&self, curve: Curve, ratio: Scaled) -> f64 {
        let terms = termwise(termwise(curve.series(), self.light), powers(1.0, ratio.to_f64()));
        let others = self.others.iter().map(|x| x.count * curve.at((x.value * ratio).to_f64()));
        terms.into_iter().chain(others).sum()
    }
}

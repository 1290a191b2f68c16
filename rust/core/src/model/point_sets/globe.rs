//! Places on the Earth, as points in space.

use super::elementary::sin_cos;
use crate::error::{Error, Result, entry_count};
use crate::model::Matrix;
use crate::number::rational::Double;
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The Earth's mean radius, in kilometres.
const RADIUS: f64 = 6371.0088;

/// Degrees of latitude and longitude as rows (x, y, z) in kilometres, alike on every machine.
///
/// The Earth is taken as a sphere. Distances between the rows are chords, which fall short of the
/// way along the surface by 0.001% at 100 km, 0.1% at 1,000 km and 2.5% at 5,000 km.
pub fn globe(latitude: &[f64], longitude: &[f64]) -> Result<Matrix> {
    if longitude.len() != latitude.len() {
        let requirement = format!("have {} like latitude", entry_count(latitude.len() as u64));
        return Err(Error::invalid("longitude", requirement, longitude.len()));
    }
    with_default_floats(|| {
        if let Some(i) = first_beyond(latitude, 90.0) {
            let is_swapped = latitude[i].abs() <= 360.0 && first_beyond(longitude, 90.0).is_none();
            let hint = if is_swapped { " (latitude and longitude seem swapped)" } else { "" };
            let requirement = format!("be from -90 to 90 degrees{hint}");
            return Err(Error::invalid(format!("latitude[{i}]"), requirement, Double(latitude[i])));
        }
        if let Some(i) = first_beyond(longitude, 360.0) {
            let (name, value) = (format!("longitude[{i}]"), Double(longitude[i]));
            return Err(Error::invalid(name, "be from -360 to 360 degrees", value));
        }
        let mut points = memory::with_capacity(latitude.len(), "the points")?;
        for (&north, &east) in latitude.iter().zip(longitude) {
            interrupt::check_at(points.len())?;
            let ((z, across), (y, x)) = (sin_cos(north), sin_cos(east));
            points.push([across * x, across * y, z].map(|coordinate| RADIUS * coordinate));
        }
        Matrix::new(points.len(), 3, points.as_flattened())
    })
}

/// The place of the first angle that is NaN, or larger in size than `most`.
fn first_beyond(angles: &[f64], most: f64) -> Option<usize> {
    angles.iter().position(|angle| !(-most..=most).contains(angle))
}

//! Copies NumPy arrays into the core's types, so that nothing is borrowed once the GIL is gone.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Vector<'py> = PyReadonlyArray1<'py, i64>;
pub type Table<'py> = PyReadonlyArray2<'py, i64>;

pub fn position(name: &str, value: i64) -> PyResult<u32> {
    value
        .try_into()
        .map_err(|_| PyValueError::new_err(format!("{name} holds {value}, which is out of range")))
}

pub fn rows(table: &Table) -> Vec<Vec<i64>> {
    table.as_array().rows().into_iter().map(|row| row.to_vec()).collect()
}

/// The rows of a table of positions with `N` columns, each made into a `T`.
pub fn records<const N: usize, T: From<[u32; N]>>(
    name: &str,
    table: Option<&Table>,
) -> PyResult<Vec<T>> {
    let Some(table) = table.map(Table::as_array).filter(|table| table.nrows() > 0) else {
        return Ok(Vec::new());
    };
    if table.ncols() != N {
        return Err(PyValueError::new_err(format!(
            "{name} must have {N} columns, not {}",
            table.ncols()
        )));
    }
    let record = |row| {
        let mut record = [0; N];
        for (column, value) in record.iter_mut().enumerate() {
            *value = position(name, table[[row, column]])?;
        }
        Ok(record.into())
    };
    (0..table.nrows()).map(record).collect()
}

/// Each task's station, or `None` where it is -1.
pub fn stations(name: &str, vector: &Vector) -> PyResult<Vec<Option<u32>>> {
    vector
        .as_array()
        .iter()
        .map(|&value| (value != -1).then(|| position(name, value)).transpose())
        .collect()
}

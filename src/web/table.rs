//! A user's table, with its numbers in the matrices that a scenario holds.

use foretrack_table::TableData;

use crate::fields::timestamps::Timestamps;
use crate::matrix::Matrix;

#[derive(Clone)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Matrix,
    pub coordinates: Option<Vec<[f64; 2]>>,
    pub time: Option<Timestamps>,
}

impl From<TableData> for Table {
    fn from(TableData { columns, rows, coordinates, time }: TableData) -> Self {
        let time = time.map(|time| Timestamps { name: time.name, unit: time.unit, marks: time.marks.into() });
        Self { columns, rows: rows.into(), coordinates, time }
    }
}

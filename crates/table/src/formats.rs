//! Files that are not text, and what to do with each.

use foretrack_core::error::{Result, refuse};

const SPREADSHEET: &str = "Save it as .xlsx without a password, or as CSV";
const ARCHIVE: &str = "is a compressed archive. Unpack it, and open the table inside";
const MATLAB: &str = "is a MATLAB file. Save the matrix as text, with writematrix(A, \"data.csv\")";
const NUMPY: &str = "is a NumPy file. Save the array as text, with numpy.savetxt(\"data.csv\", a, delimiter=\",\")";

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes[..bytes.len().min(200)].windows(part.len()).any(|window| window == part)
}

/// Refuses a binary format that is known by its first bytes.
pub fn check_bytes(bytes: &[u8]) -> Result<()> {
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    let zipped = starts(&[b"PK\x03\x04", b"PK\x05\x06"]);
    let advice = match () {
        () if starts(&[b"\x93NUMPY"]) || (zipped && holds(bytes, b".npy")) => NUMPY,
        () if starts(&[b"MATLAB 5", b"MATLAB 7"]) => MATLAB,
        () if zipped && holds(bytes, b"opendocument") => {
            refuse!("file", "is an OpenDocument spreadsheet. {SPREADSHEET}")
        }
        () if starts(&[b"\xD0\xCF\x11\xE0"]) => refuse!("file", "is an old or a protected spreadsheet. {SPREADSHEET}"),
        () if zipped => "is a zip archive, and no .xlsx spreadsheet. Unpack it, and open the table inside",
        () if starts(&[b"\x1F\x8B", b"BZh9", b"\xFD7zXZ", b"7z\xBC\xAF", b"\x28\xB5\x2F\xFD", b"Rar!"]) => ARCHIVE,
        () if bytes.get(257..262) == Some(b"ustar") => ARCHIVE,
        () if starts(&[b"\x89HDF", b"CDF\x01", b"CDF\x02"]) => "is an HDF5 or NetCDF file. Export the variable as CSV",
        () if starts(&[b"PAR1\x15", b"ARROW1"]) => {
            "is a Parquet or Arrow file. Export it as CSV, as pandas does with to_csv"
        }
        () if starts(&[b"%PDF"]) => "is a PDF. Copy the table out of it, and paste that",
        () => return Ok(()),
    };
    refuse!("file", "{advice}")
}

/** Files that people often try, by their first bytes, and what to do with them. */
export const REFUSED: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^\xd0\xcf\cQ\xe0/, 'this is an old or encrypted Excel workbook; save it as .xlsx with no password, or as CSV.'],
  [/^[^ -~\xa0-\xff]\x8b/, 'this is compressed with gzip; unpack it first.'],
  [/^\x89HDF/, 'this is HDF5 but no MAT-file; save the signals from MATLAB, or as CSV.'],
  [/^# Created by Octave/, "this is Octave's own text format; save it again with save -v7."],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer and not the data; fetch them with git lfs pull.'],
  [/^FMT, ?128, ?89,/, 'this is an ArduPilot log turned into text; read the .bin file that it came from.'],
  [
    /^\xa3\x95\x80[^]*TIME.{16}StartTime\0/,
    "this is PX4's old sdlog2 format; convert it with sdlog2_dump.py FILE -f flight.csv.",
  ],
  // Eight bytes of microseconds since 1970, and then a MAVLink packet.
  [
    /^\0[\cD-\cG][^]{6}[\xfd\xfe]/,
    'this is a MAVLink telemetry log; convert it with mavlogdump.py --format mat --mat_file flight.mat FILE.',
  ],
  [/^#ROSBAG V/, 'this is a ROS bag; export each topic with rostopic echo -b FILE -p TOPIC, and use read +join.'],
  [
    /^\x89MCAP|^SQLite format 3\0/,
    'this is an MCAP or SQLite file, such as a ROS 2 bag; export the signals as CSV, for instance with PlotJuggler.',
  ],
  [/^H Product:Blackbox/, 'this is a Betaflight log; convert it with blackbox_decode FILE.'],
  [/^TDS[mh]/, 'this is a LabVIEW TDMS file; export it as CSV, for instance with npTDMS.'],
  [/^(?:MDF {5}|UnFinMF )/, 'this is an ASAM MDF file; export it as CSV or MAT, for instance with asammdf.'],
  [/^PAR1/, 'this is a Parquet file; save it as CSV, for instance with pandas.'],
];

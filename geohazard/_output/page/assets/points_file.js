// A picture's points as the CSV that geohazard georeference takes.

const POINT_COLUMNS = ["x", "y", "latitude", "longitude"];
const MOST_POINTS = 100;
// A map of Iran has its frame outside the country, but not this far.
const PRINTED_AREA = L.latLngBounds([20, 38], [45, 70]);

function pointsCsv(points) {
  const rows = points.map((point) => POINT_COLUMNS.map((name) => point[name]));
  return [POINT_COLUMNS, ...rows].map((row) => `${row.join(",")}\r\n`).join("");
}

function pointsTable(text) {
  const lines = text.split(/\r?\n|\r/).filter((line) => line.trim());
  const mark = ["\t", ";"].find((each) => lines[0]?.includes(each)) ?? ",";
  const [header = [], ...rows] = lines.slice(0, MOST_POINTS + 2).map((line) => cellsOf(line, mark));
  return { header: header.map((name) => name.toLowerCase()), rows };
}

// A list of sites may have these columns too, but then it has others.
async function holdsOnlyPoints(file) {
  const { header } = pointsTable(await textOf(file.slice(0, 200)).catch(() => ""));
  return String(header.sort()) === String([...POINT_COLUMNS].sort());
}

function readPoints(text, picture) {
  const { header, rows } = pointsTable(text);
  const columns = POINT_COLUMNS.map((name) => header.indexOf(name));
  if (columns.includes(-1) || !rows.length) throw new PictureProblem("points_no_columns");
  if (rows.length > MOST_POINTS) throw new PictureProblem("points_too_many", { limit: MOST_POINTS });
  return rows.map((cells, i) => {
    const [across, down, north, east] = columns.map((at) => cells[at] ?? "");
    const [x, y] = [across, down].map(decimal);
    const place = parsePair(`${north}; ${east}`);
    const where = { row: i + 1 };
    if (cells.length > header.length || !place || ![x, y].every(Number.isFinite)) throw new PictureProblem("points_bad_row", where);
    if (!PRINTED_AREA.contains(place)) throw new PictureProblem("points_far_row", where);
    if (!isOnPicture(picture, [x, y])) throw new PictureProblem("points_off_picture", where);
    return { x, y, latitude: place[0], longitude: place[1] };
  });
}

const stemOf = (name) => name.replace(/\.[^.]*$/, "");
const pointsFileName = (picture) => `${stemOf(picture.name)}_points.csv`;

// The line is pasted into a shell, so a name that any shell would act on is left for the user to fill in.
function georeferenceCommand(picture, projection) {
  const argument = (name, standIn) => (/^(?!-)[\p{L}\p{M}\p{N}\u200c ._(),+-]+$/u.test(name) ? `"${name}"` : standIn);
  const files = [argument(picture.name, "PICTURE"), "--points", argument(pointsFileName(picture), "POINTS.csv")];
  // The scan that the picture was made from may have its name, as a TIFF.
  const output = argument(`${stemOf(picture.name)}_aligned.tif`, "MAP.tif");
  return ["geohazard georeference", ...files, ...(projection ? ["--projection", projection] : []), "-o", output].join(" ");
}

// What the Python side sent.

const DATA = JSON.parse(document.getElementById("gh-data").textContent);
const RULES = DATA.rules;
const COLOURS = DATA.colours;

function records({ names, rows }) {
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

// Rings or lines, each a list of [longitude, latitude].
function unpack({ digits, parts }) {
  const scale = 10 ** digits;
  return parts.map((steps) => {
    const points = [];
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
      x += steps[i];
      y += steps[i + 1];
      points.push([x / scale, y / scale]);
    }
    return points;
  });
}

function once(make) {
  let made;
  return () => (made ??= make());
}

// Ties go to the even digit, as in NumPy.
function round(value, digits = 0) {
  const scaled = value * 10 ** digits;
  const nearest = Math.round(scaled);
  return (nearest - scaled === 0.5 && nearest % 2 ? nearest - 1 : nearest) / 10 ** digits;
}

// An exact tie goes to the even digit, as in Python.
function fixed(value, digits) {
  const isTie = /50{24}$/.test(value.toFixed(digits + 25));
  return (isTie ? round(value, digits) : value).toFixed(digits);
}

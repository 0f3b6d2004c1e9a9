// Places by name, by the rules of geohazard/_layers/gazetteer.py.

const PLACES = records(DATA.layers.places);
const EZAFE = new RegExp(RULES.spelling.ezafe, "g");
const NOT_SPELLING = /[^\p{L}\p{N}]|[\u0621\u0640\u02b0-\u02ff]/gu;
const replaced = (text, pairs) => pairs.reduce((soFar, [a, b]) => soFar.replaceAll(a, b), text);

function exactKey(name) {
  const text = replaced(name.normalize("NFKD").toLowerCase(), RULES.spelling.letters);
  return text.replace(EZAFE, "").replace(NOT_SPELLING, "");
}

function soundKey(exact) {
  return replaced(`${exact}\n`, RULES.spelling.sounds).replace(/(.)\1+/gu, "$1").slice(0, -1);
}

class Names {
  constructor(items, namesOf) {
    this.entries = items.map((item) => {
      const names = namesOf(item).filter(Boolean);
      const exact = [...names, ...names.map((name) => name.replaceAll("-e ", "e "))].map(exactKey);
      return { item, exact, sound: exact.map(soundKey) };
    });
  }

  where(test, allowed) {
    return this.entries.filter((entry) => allowed(entry.item) && test(entry)).map(({ item }) => item);
  }

  // Those of this spelling, then those of this sound.
  closestFirst(name) {
    const exact = exactKey(name);
    const keys = exact ? [["exact", exact], ["sound", soundKey(exact)]] : [];
    return keys.map(([kind, key]) => this.where((entry) => entry[kind].includes(key), () => true));
  }

  matching(name) {
    return this.closestFirst(name).find((found) => found.length) ?? [];
  }

  // Names that start so, then names that hold the text or differ from it by one letter.
  resembling(name, allowed = () => true) {
    const exact = exactKey(name);
    const sound = soundKey(exact);
    if (!exact) return [];
    const starts = (entry) =>
      entry.exact.some((key) => key.startsWith(exact)) || entry.sound.some((key) => key.startsWith(sound));
    const close = (entry) =>
      sound.length > 3 && entry.sound.some((key) => key.includes(sound) || oneSlipApart(key, sound));
    return [starts, close].flatMap((test) => this.where(test, allowed).sort(likeliestFirst));
  }
}

function oneSlipApart(a, b) {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const tails = [[1, 1], [1, 0], [0, 1]];
  return tails.some(([i, j]) => a.slice(same + i) === b.slice(same + j));
}

const placeNames = once(() => new Names(PLACES, (p) => [p.name, p.nameFa, ...p.otherNames.split("|")]));
const provinceNames = once(() => new Names(PROVINCES, (province) => province.names));
const likeliestFirst = (a, b) => b.listed - a.listed || b.population - a.population || 0;

function outranks(place, other) {
  const [mine, theirs] = [place, other].map((p) => p.population || RULES.unknownPopulation);
  if (place.listed === other.listed) return mine >= RULES.farLarger * theirs;
  return place.listed && theirs < RULES.farLarger * mine;
}

const outranking = (places) => places.find((place) => places.every((other) => other === place || outranks(place, other)));

function winnerOf(places) {
  const known = outranking(places.filter((place) => !place.further));
  return known && !places.some((place) => place !== known && outranks(place, known)) ? known : outranking(places);
}

const NAMES = RULES.names;
const [PARTS, COUNTRY, TOWN_WORD, VILLAGE_WORD] = ["parts", "country", "townWord", "villageWord"].map((key) => new RegExp(NAMES[key], "i"));
const countyNames = once(() => new Names(records(DATA.layers.counties), (county) => [county.name, county.nameFa]));
const without = (words, text) => text.split(" ").filter((word) => !words.includes(word.toLowerCase())).join(" ");
const provinceCalled = (text) => provinceNames().matching(without(NAMES.provinceWords, text))[0];
const townCalled = (text) => winnerOf(called(without(NAMES.countyWords, text), []));
const kmApart = (a, b) =>
  RULES.kmPerDegree * Math.hypot(a.latitude - b.latitude, (a.longitude - b.longitude) * Math.cos((a.latitude * Math.PI) / 180));

function nearest(places, centres, reaches) {
  const within = (reach) => places.filter((place) => centres.some((centre) => kmApart(place, centre) <= reach));
  return reaches.map(within).find((found) => found.length) ?? [];
}

function inArea(places, area) {
  const province = provinceCalled(area);
  if (province) return places.filter((place) => PROVINCES[place.province] === province);
  const [town, counties] = [townCalled(area), countyNames().matching(without(NAMES.countyWords, area))];
  const smaller = places.filter((place) => !town || place.population <= town.population);
  return nearest(smaller, counties.length ? counties : town ? [town] : [], NAMES.cityKm);
}

function called(name, areas) {
  const hasCity = (place) => place.further < 2 || areas.map(townCalled).some((city) => city && kmApart(place, city) <= NAMES.cityKm[0]);
  for (const spelling of new Set([name, name.replace(VILLAGE_WORD, "").replace(TOWN_WORD, "")])) {
    for (const bearers of placeNames().closestFirst(spelling)) {
      const found = areas.reduce((soFar, area) => (soFar.length ? inArea(soFar, area) : soFar), bearers.filter(hasCity));
      if (found.length) return found.sort(likeliestFirst);
    }
  }
  return [];
}

// A name, then the areas that hold it.
function* readingsOf(text) {
  yield* [[text], text.split(PARTS).filter(Boolean)].filter((parts) => parts.length);
  const parts = text.split(PARTS).map((part) => part.replace(COUNTRY, "")).filter(Boolean);
  if (parts.length) yield* [parts, [...parts].reverse()];
  const words = parts.length === 1 ? parts[0].split(" ") : [];
  for (let cut = 1; cut < Math.min(words.length, 6); cut++) {
    const halves = [words.slice(0, cut).join(" "), words.slice(cut).join(" ")];
    yield* [halves, [...halves].reverse()];
  }
}

// `called` bear the name, and `winner` outranks the rest of them. `close` only resemble it, but for
// `unsure`, which bear it and yet need their city, or lie outside the area that was named.
function findPlaces(query) {
  const text = query.slice(0, 200).trim().replace(/\s+/g, " ");
  const [first, area = ""] = text.split(PARTS);
  const province = provinceCalled(area);
  const close = placeNames().resembling(first, (place) => !province || PROVINCES[place.province] === province);
  for (const [name, ...areas] of readingsOf(text)) {
    const found = called(name, areas);
    if (!found.length) continue;
    const [own, town] = [found.filter((place) => place.own), winnerOf(found.filter((place) => !place.own))];
    const ownTown = town?.listed ? nearest(own, [town], [NAMES.sameTownKm]) : [];
    const fitting = [ownTown, own, found].find((places) => places.length);
    // A village is never taken unasked: most of its namesakes are not here.
    return { called: fitting, winner: VILLAGE_WORD.test(first) && !placeNames().matching(first).length ? undefined : winnerOf(fitting), close };
  }
  const unsure = placeNames().matching(first);
  return { called: [], unsure, close: [...unsure, ...close] };
}

// The steps of geohazard/_engine for one point. A browser test holds the two equal.

const OPTIONS = DATA.options;
const located = (item) => Object.assign(item, cartesian(item.latitude, item.longitude));
const townsOf = (table, layer) => records(table).map((town) => located({ ...town, layer }));
const withLines = (fault) => ({ ...fault, lines: unpack(fault.trace), plane: fault.plane && new Area(fault.plane) });
const traceSegments = (faults) => faults.flatMap((fault) => segmentsOf(fault.lines, fault));

// A user's polygons with a value each; the first that holds a site gives its value.
function ownLayer(given) {
  if (!given) return null;
  const areas = given.outlines.map((outline) => new Area(outline));
  return { areas, isPicture: given.basis === "picture", at: (at) => given.values[areas.findIndex((area) => area.holds(at))] };
}

const TERRITORY = new Area(DATA.layers.territory);
const LAND = new Area(DATA.layers.land);
const MAKRAN = new Area(DATA.layers.makran);
const PROVINCES = DATA.layers.provinces;
const DISTRICTS = DATA.layers.districts.map((district) => ({ ...district, area: new Area(district.outline) }));
const WALL_REGIONS = DATA.layers.wallRegions.map((outline) => new Area(outline));
const WALL_EDGES = DATA.layers.wallEdges.map((edge) => segmentsOf(unpack(edge)));
const OWN_ZONES = ownLayer(DATA.layers.ownZones);
const OWN_PROVINCES = ownLayer(DATA.layers.ownProvinces);
const OWN_WALL_REGIONS = ownLayer(DATA.layers.ownWallRegions);
const FAULT_ZONES = DATA.layers.faultZones?.map((outline) => new Area(outline));
const EARTHQUAKES = records(DATA.layers.earthquakes).map(located);
const HISTORY = records(DATA.layers.history).map(located);
const LISTED = { 3: townsOf(DATA.layers.towns[3], "bundled"), 4: townsOf(DATA.layers.towns[4], "bundled") };
const OWN_TOWNS = DATA.layers.ownTowns && townsOf(DATA.layers.ownTowns, "towns_file");
const BUNDLED_FAULTS = DATA.layers.faults.map(withLines);
const OWN_FAULTS = DATA.layers.ownFaults.map(withLines);
const HAS_BUNDLED = !DATA.layers.replaceFaults;
const FAULTS = HAS_BUNDLED ? [...OWN_FAULTS, ...BUNDLED_FAULTS] : OWN_FAULTS;
const BUNDLED_SEGMENTS = traceSegments(BUNDLED_FAULTS);
const SEGMENTS = traceSegments(OWN_FAULTS).concat(HAS_BUNDLED ? BUNDLED_SEGMENTS : []);

const magnitudeOf = (segment) => OPTIONS.magnitude ?? segment.owner.magnitude;
const classOf = (mw) => (mw >= RULES.classLimits[0]) + (mw > RULES.classLimits[1]);
const byClass = (segments) => RULES.na.map((_, row) => segments.filter((s) => classOf(magnitudeOf(s)) === row));
const SEGMENTS_OF_CLASS = byClass(SEGMENTS);
const EDGES = FAULTS.flatMap((fault) => (fault.edges = segmentsOf(fault.plane?.rings ?? fault.lines, fault)));
const EDGES_OF_CLASS = byClass(EDGES);
const DIPPING = FAULTS.filter(({ plane }) => plane).sort((a, b) => classOf(b.magnitude) - classOf(a.magnitude));
const BY_PLANE = OPTIONS.distance === "rupture";
const districtEdges = once(() => DISTRICTS.flatMap((district) => segmentsOf(district.area.rings, district)));
const listOf = (edition) => RULES.editions[edition].towns;
const townsIn = (edition) => (listOf(edition) === listOf(OPTIONS.edition) && OWN_TOWNS) || LISTED[listOf(edition)];
const EDITIONS = Object.keys(RULES.editions).map(Number);
const caveats = (edition, of, raised) => Object.fromEntries(RULES.editions[edition].caveats[of].map((code) => [code, raised]));

function interpolate(km, values, stops = RULES.distancesKm) {
  const next = stops.findIndex((stop) => km < stop);
  if (next <= 0) return values.at(next);
  const slope = (values[next] - values[next - 1]) / (stops[next] - stops[next - 1]);
  return slope * (km - stops[next - 1]) + values[next - 1];
}

// In one of the user's seismic provinces, every fault has that province's magnitude.
function withFactors({ segment, km }, at) {
  const magnitude = OWN_PROVINCES?.at(at) ?? magnitudeOf(segment);
  const row = classOf(magnitude);
  return { segment, km, magnitude, na: interpolate(km, RULES.na[row]), nv: interpolate(km, RULES.nv[row]) };
}

function vote(voters) {
  const weightOf = (list) => list.reduce((sum, voter) => sum + voter.weight, 0);
  const needed = RULES.share * weightOf(voters);
  const reaches = (limit) => weightOf(voters.filter(({ town }) => town.zone <= limit)) >= needed;
  return [1, 2, 3].find(reaches) ?? 4;
}

function span(measured) {
  const zones = measured.map(({ town }) => town.zone);
  return { highest: Math.min(...zones), lowest: Math.max(...zones) };
}

function fromTowns(at, towns, faultKm) {
  const measured = towns.map((town) => ({ town, km: chord(town, at), weight: 0 }));
  const depth = ({ town, km }) => km / town.radiusKm;
  const covering = measured.filter((m) => depth(m) <= 1).sort((a, b) => depth(a) - depth(b));
  const [nearest] = measured.sort((a, b) => a.km - b.km);
  if (covering.length) {
    const { town } = covering[0];
    return { zone: town.zone, nearest, town, counted: covering, restsOn: (mark) => town[mark] };
  }
  const last = measured[Math.min(RULES.voters, measured.length) - 1].km;
  const voters = measured.filter(({ km }) => km <= last);
  for (const voter of voters) {
    const ratio = (voter.town.faultKm + RULES.faultOffsetKm) / (faultKm + RULES.faultOffsetKm);
    voter.weight = (Math.min(ratio, 1 / ratio) / voter.km) ** 2;
  }
  const zone = vote(voters);
  const restsOn = (mark) => vote(voters.filter(({ town }) => !town[mark])) !== zone;
  return { zone, nearest, town: null, counted: voters, restsOn };
}

const givenZone = (at) => OPTIONS.zone ?? OWN_ZONES?.at(at);
const wallRegion = (at) => OWN_WALL_REGIONS?.at(at) ?? WALL_REGIONS.findIndex((area) => area.holds(at));
const wallArea = (region, zone) => RULES.wallAreaOf[region][zone - 1];

function areasOf(at, { town, km }) {
  const holder = DISTRICTS.find(({ area }) => area.holds(at));
  const edge = holder ? { km: 0 } : nearestSegment(districtEdges(), at);
  const { name, province } = holder ?? edge.segment.owner;
  const overruled = surfaceKm(km) <= RULES.townProvinceKm && town.province >= 0 && town.province !== province;
  return {
    province: PROVINCES[overruled ? town.province : province].names[0],
    district: overruled || edge.km > RULES.districtKm ? null : name,
  };
}

function zonePart(at, edition) {
  const faultKm = nearestSegment(BUNDLED_SEGMENTS, at).km;
  const otherEdition = RULES.editions[edition].otherTowns;
  const own = fromTowns(at, townsIn(edition), faultKm);
  const other = fromTowns(at, LISTED[otherEdition], faultKm);
  const given = givenZone(at);
  const zone = given ?? own.zone;
  const { highest, lowest } = span(own.counted);
  const values = {
    ...areasOf(at, own.nearest),
    edition,
    town: own.nearest.town.name,
    town_fa: own.nearest.town.nameFa,
    town_distance_km: surfaceKm(own.nearest.km),
    zone,
    zone_basis: given ? "user" : own.town ? "listed" : "inferred",
    zone_town: (!given && own.town?.name) || null,
    zone_layer: given ? (OPTIONS.zone ? "zone_option" : "zones_file") : own.nearest.town.layer,
    design_acceleration: RULES.acceleration[zone],
    design_acceleration_min: RULES.acceleration[given ?? lowest],
    design_acceleration_max: RULES.acceleration[given ?? highest],
    other_edition: otherEdition,
    other_edition_design_acceleration: RULES.acceleration[other.zone],
    other_edition_zone_basis: other.town ? "listed" : "inferred",
  };
  const byTowns = {
    zone_inferred: !own.town,
    far_from_listed_town: values.town_distance_km > RULES.farFromTownKm,
    towns_overlap: own.town && highest !== lowest,
    zone_from_4th_edition: own.restsOn("borrowed"),
    zone_row_doubtful: own.restsOn("doubtful"),
    ...caveats(edition, "towns", townsIn(edition) !== OWN_TOWNS),
    outside_user_zones: OWN_ZONES,
  };
  const flags = {
    ...(given ? { user_zone_lower: own.zone < zone, read_from_picture: !OPTIONS.zone && OWN_ZONES.isPicture } : byTowns),
    other_edition_higher: other.zone < zone,
    other_edition_row_doubtful: other.restsOn("doubtful"),
  };
  return { values, flags };
}

function governingOf(nearest, ofClass, at) {
  const rivals = ofClass.slice(classOf(magnitudeOf(nearest.segment)) + 1)
    .filter((segments) => segments.length)
    .map((segments) => withFactors(nearestSegment(segments, at), at));
  const governing = rivals.reduce((best, rival) => (rival.nv > best.nv ? rival : best), nearest);
  return { ...governing, na: Math.max(nearest.na, ...rivals.map((rival) => rival.na)) };
}

function faultPart(at, zone, edition) {
  const nearest = withFactors(nearestSegment(SEGMENTS, at), at);
  const byTrace = governingOf(nearest, SEGMENTS_OF_CLASS, at);
  const below = DIPPING.find(({ plane }) => plane.holds(at));
  const edge = below ? { segment: below.edges[0], km: 0 } : nearestSegment(EDGES, at);
  const ruptureKm = Math.min(edge.km, nearest.km);
  const byPlane = governingOf(withFactors({ ...edge, km: ruptureKm }, at), EDGES_OF_CLASS, at);
  for (const name of ["na", "nv"]) byPlane[name] = Math.max(byPlane[name], byTrace[name]);
  const ownTrace = () => nearestSegment(SEGMENTS.filter(({ owner }) => owner === byPlane.segment.owner), at);
  const onTrace = BY_PLANE ? ownTrace() : byTrace;
  const governing = BY_PLANE ? { ...byPlane, segment: onTrace.segment } : byTrace;
  const near = governing.km < RULES.nearFaultKm;
  const inProvince = Boolean(OWN_PROVINCES?.at(at));
  const strike = strikeOf(governing.segment);
  const named = (prefix, { segment: { owner }, km }) => ({
    [`${prefix}_id`]: owner.id,
    [`${prefix}_name`]: owner.name,
    [`${prefix}_layer`]: owner.layer,
    [`${prefix}_distance_km`]: km,
  });
  const values = {
    ...named("fault", nearest),
    ...named("governing_fault", governing),
    fault_dip_direction_deg: nearest.segment.owner.dipDirection,
    rupture_distance_km: ruptureKm,
    near_fault: nearest.km < RULES.nearFaultKm,
    in_fault_zone: FAULT_ZONES ? FAULT_ZONES.some((area) => area.holds(at)) : null,
    na: round(governing.na, 4),
    nv: round(governing.nv, 4),
    na_max: round(byPlane.na, 4),
    nv_max: round(byPlane.nv, 4),
    factor_distance: OPTIONS.distance,
    magnitude: governing.magnitude,
    magnitude_basis: inProvince ? "tavakoli" : OPTIONS.magnitudeBasis ?? governing.segment.owner.magnitudeBasis,
    fault_strike_deg: strike,
    fault_normal_deg: (strike + 90) % 180,
  };
  const unexplained = (event) => event.withoutTrace && chord(event, at) <= RULES.unexplainedKm;
  const flags = {
    inside_fault_zone: values.in_fault_zone,
    on_fault_trace: nearest.km <= RULES.onTraceKm,
    above_dipping_fault: edge.km === 0 && edge.segment.owner.plane,
    fault_model_drawn: near && [nearest, governing].some(({ segment }) => segment.owner.uncertaintyKm),
    makran_subduction: MAKRAN.holds(at),
    earthquake_without_trace: HAS_BUNDLED && [EARTHQUAKES, HISTORY].some((events) => events.some(unexplained)),
    faults_incomplete: HAS_BUNDLED,
    user_faults_only: !HAS_BUNDLED,
    magnitude_estimated: near && values.magnitude_basis === "trace_length",
    outside_user_provinces: OWN_PROVINCES && !inProvince,
    read_from_picture: inProvince && OWN_PROVINCES.isPicture,
    factors_outside_zone_1: near && zone !== 1,
    ...caveats(edition, "near_fault", near),
  };
  const reach = ({ segment, km }) => ({
    fault: segment.owner,
    km,
    foot: geographic(pointAlong(segment, along(segment, at))),
  });
  const shown = governing.segment.owner === nearest.segment.owner ? [nearest] : [nearest, onTrace];
  return { values, flags, reaches: shown.map(reach) };
}

function wallPart(at, zone, displacementMm) {
  const region = wallRegion(at);
  const { aa, av, g } = RULES.wallAreas[wallArea(region, zone)];
  const isOwn = OWN_WALL_REGIONS?.at(at) !== undefined;
  const isNear = (edge, i) => !isOwn && i !== region && edge.some((s) => gap(s, at) <= RULES.wallEdgeKm);
  const [other] = WALL_EDGES.flatMap((edge, i) =>
    isNear(edge, i) ? [RULES.wallAreas[wallArea(i, zone)]] : [],
  ).sort((a, b) => b.g - a.g);
  const values = {
    wall_region: RULES.wallRegions[region],
    wall_area: wallArea(region, zone),
    wall_aa: aa,
    wall_av: av,
    wall_g: g,
    wall_displacement_mm: displacementMm,
    // Komak Panah & Bagheri, Eq. 4.
    wall_kh: round(g * (displacementMm / 10) ** -0.25, 4),
    wall_other_region: other?.region ?? null,
    wall_other_g: other?.g ?? null,
    wall_layer: isOwn ? "wall_regions_file" : "bundled",
  };
  const flags = {
    wall_region_edge: other,
    wall_area_not_tabulated: aa !== RULES.acceleration[zone],
    wall_region_not_yours: OWN_WALL_REGIONS && !isOwn,
    read_from_picture: isOwn && OWN_WALL_REGIONS.isPicture,
  };
  return { values, flags };
}

function largestEarthquakes(events, at) {
  return events.map((event) => ({ event, km: surfaceKm(chord(event, at)) }))
    .filter(({ km }) => km <= RULES.earthquakeSearchKm)
    .sort((a, b) => b.event.magnitude - a.event.magnitude || a.km - b.km)
    .slice(0, RULES.earthquakesListed)
    .map(({ event: { date, magnitude }, km }) => ({ date, magnitude, distance_km: Number(fixed(km, 1)) }));
}

function refusal(latitude, longitude) {
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) return "out_of_range";
  if (TERRITORY.holds({ latitude, longitude })) return null;
  if (latitude === 0 && longitude === 0) return "zero_zero";
  return TERRITORY.holds({ latitude: longitude, longitude: latitude }) ? "probably_swapped" : "abroad";
}

function lookup(latitude, longitude, edition = OPTIONS.edition, displacementMm = OPTIONS.displacementMm, typed = {}) {
  const reason = refusal(latitude, longitude);
  if (reason) return { latitude, longitude, reason };
  const at = position(latitude, longitude);
  const zones = zonePart(at, edition);
  const faults = faultPart(at, zones.values.zone, edition);
  const walls = wallPart(at, zones.values.zone, displacementMm);
  const spectral = spectralPart(at, edition, typed);
  const flags = [zones.flags, spectral.flags, faults.flags, walls.flags, { in_water: !LAND.holds(at) }];
  return {
    latitude,
    longitude,
    reason,
    ...zones.values,
    ...faults.values,
    ...walls.values,
    ...spectral.values,
    settings_file: OPTIONS.settingsFile,
    warnings: RULES.warnings.filter((code) => flags.some((raised) => raised[code])),
    earthquakes: largestEarthquakes(EARTHQUAKES, at),
    historical_earthquakes: largestEarthquakes(HISTORY, at).map(({ date, ...rest }) => ({ year: Number(date), ...rest })),
    reaches: faults.reaches,
  };
}

"""Small synthetic GTFS feeds."""

import io
import zipfile
from datetime import date

from solver.crew import gtfs
from solver.tables import format_clock
from solver.tables.cells import parse_clock

MONDAY = date(2026, 3, 2)
WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
SMALL = {
    "routes": "route_id,route_short_name,route_long_name,route_type\nR,,Coast,2\n",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\n"
    "A,Akane,35.0,135.0\nB,Biwano,35.1,135.0\nC,Chidori,35.4,135.0\n",
    "calendar": WEEK + "week,1,1,1,1,1,0,0,20260101,20261231\n",
    "trips": "route_id,service_id,trip_id\nR,week,up\nR,week,down\n",
    "stop_times": STOP_TIMES + "up,08:00:00,08:00:00,A,1\nup,08:10:00,08:11:00,B,2\n"
    "up,08:40:00,08:40:00,C,3\ndown,09:00:00,09:00:00,C,1\ndown,09:40:00,09:40:00,A,2\n",
}


def zipped(files, folder=""):
    """A file is text or bytes, or None to leave it out."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            if content is not None:
                archive.writestr(zipfile.ZipInfo(f"{folder}{name}.txt"), content)
    return buffer.getvalue()


def imported(base=SMALL, day=MONDAY, only=(), **files):
    return gtfs.import_day(gtfs.parse_feed("feed.zip", zipped(base | files)), day, only)


def with_trips(*trips, column="block_id"):
    """The two files for trips written as `id block A 8:00 B 8:10`, with - for no block."""
    rows, times = f"route_id,service_id,trip_id,{column}\n", STOP_TIMES
    for trip in trips:
        name, block, *calls = trip.split()
        rows += f"R,week,{name},{block.strip('-')}\n"
        for place, (stop, time) in enumerate(zip(calls[::2], calls[1::2], strict=True)):
            times += f"{name},{time}:00,{time}:00,{stop},{place}\n"
    return {"trips": rows, "stop_times": times}


def calls(train):
    """A train as `A 8:00 B 8:10-8:11 C 8:40`."""
    return " ".join(
        f"{c.station} " + "-".join(map(format_clock, dict.fromkeys((c.arrival, c.departure))))
        for c in train.calls
    )


def valley():
    """A line A to E with platforms, a branch C to F run by headway, an express and a bus.

    The last train of the night is listed at 0:10.
    """
    names = {name[0]: name for name in ("Akane", "Biwano", "Chidori", "Daimon", "Enoki", "Fujimi")}
    stops = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n"
    for place, (stop, name) in enumerate(names.items()):
        where = "35.2,135.1" if stop == "F" else f"35.{place},135.0"
        stops += f"{stop},{name},{where},1,\n"
        stops += f"{stop}1,{name} 1,{where},0,{stop}\n{stop}2,{name} 2,{where},0,{stop}\n"
    trips, times = ["route_id,service_id,trip_id,trip_short_name\n"], [STOP_TIMES]

    def run(route, trip, number, way, platform, start, minutes):
        trips.append(f"{route},daily,{trip},{number}\n")
        for place, stop in enumerate(way):
            time = format_clock(parse_clock(start) + 60 * minutes * place) + ":00"
            times.append(f"{trip},{time},{time},{stop}{platform},{place + 1}\n")

    for hour in (5, 8, 14, 17, 20):
        run("main", f"up{hour}", f"{hour}1", "ABCDE", 1, f"{hour}:30", 10)
        run("main", f"down{hour}", f"{hour}2", "EDCBA", 2, f"{hour + 1}:20", 10)
    run("main", "fast", "X1", "AE", 1, "10:20", 32)
    run("main", "fast-back", "X2", "EA", 2, "11:05", 32)
    run("main", "last", "99", "ABC", 1, "0:10", 10)
    run("main", "first", "10", "CBA", 2, "7:30", 10)
    run("branch", "out", "F", "CF", 1, "0:00", 12)
    run("branch", "in", "G", "FC", 2, "0:00", 12)
    run("bus", "bus", "", "AE", 1, "13:00", 50)
    return {
        "agency": "agency_name,agency_url,agency_timezone\nValley (synthetic),,Asia/Tokyo\n",
        "routes": "route_id,route_long_name,route_type\n"
        "main,Main line,2\nbranch,Fujimi branch,2\nbus,Valley bus,3\n",
        "stops": stops,
        "calendar": WEEK + "daily,1,1,1,1,1,0,0,20260101,20261231\n",
        "trips": "".join(trips),
        "stop_times": "".join(times),
        "frequencies": "trip_id,start_time,end_time,headway_secs\n"
        "out,09:00:00,16:00:00,21600\nin,09:20:00,16:00:00,21600\n",
    }

"""Runs all the fuzzers side by side for the given number of seconds, from small valid files.

Files put in build/fuzz/corpus/PARSER are seeds too, and each run adds what it finds.
"""

import gzip
import json
import os
import struct
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build/fuzz"
EXAMPLES = HERE.parents[1] / "examples"
TABLE = 'Plot 3\n\n"id","x [m]",y,kind\n1,1.5,2,"a\nb"\n# note\n2,NA,3,c\n3,4,5e1,c\nTotal,5,55,\n'
RINGS = [[[0, 0], [9, 0], [9, 9], [4, 5], [0, 9], [0, 0]], [[1, 1], [2, 1], [2, 2], [1, 1]]]
PROPERTIES = {
    "3": 1,
    "1": "a/b",
    "fov": 2,
    "m": {"v": float("nan")},
    "l": [{"name": 1, "value": 2}],
}


def npy(header: str, data: bytes) -> bytes:
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header.encode() + data


def collection(kind: str, coordinates: object) -> str:
    members = [{"type": kind, "coordinates": coordinates, **PROPERTIES}]
    return json.dumps({"geometries": members, "type": "GeometryCollection"})


def geojson(kind: str, coordinates: object) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    group = {"type": "GeometryCollection", "geometries": [geometry]}
    features = [
        {"type": "Feature", "geometry": g, "properties": PROPERTIES} for g in (geometry, group)
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:4326"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})


SEEDS: dict[str, list[str | bytes]] = {
    "table": [
        TABLE,
        TABLE.encode("utf-16"),
        gzip.compress(TABLE.encode()),
        "sep=;\r\nNr;Easting;Northing\r\n1;1.234,5;2,25\r\n2;7;8\r\n",
        "# x y\n1 2\t3\n4 5 6\n",
        "x,y,3,fov\n1,2,\u00e9\u00a0\uff21,1\n3,4,\ud55c,2\n5,6,NA,1\n7,8,5%,2\n",
        ",0,1\n0,1.5,2\n1,3,4\n",
        "id|geom\n1|SRID=4326;POINT Z (1 2 3)\n2|POINT EMPTY\n",
        "2\nPINES\n0 9 0 9 1\n1 2\n3 4\n-EOR-\n",
        "ply\nformat ascii 1.0\nelement vertex 1\nproperty int x\n"
        "property int y\nend_header\n1 2\n",
        "# 1 NUMBER\n# 2 X_IMAGE\n# 3 Y_IMAGE\n1 2.5 3\n2 4 5.5\n",
        "fov,xmin,ymin,xmax,ymax\n-,-,-,-,-\n1,0,0,2,2\n2,1,1,4,3\n",
        'g\n"MULTIPOINT ((1 2), (3 4))"\n"POLYGON ((0 0,1 0,0 1))"\n',
        *(path.read_text()[:500] for path in sorted(EXAMPLES.glob("*.csv"))),
    ],
    "npy": [
        npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }", bytes(range(48))),
        npy("{'descr': '>i2', 'fortran_order': True, 'shape': (4,), }", bytes(range(8))),
    ],
    "geojson": [
        geojson("Point", [1, 2]),
        geojson("MultiPoint", [[1, 2, 3], [4, 5, 6]]),
        collection("Point", [1, 2]),
    ],
    "window": [
        "0:96,-1e3:100",
        "SRID=4326;MULTIPOLYGON(((0 0,9 0,9 9,4 5,0 9),(1 1,2 1,2 2)),((5 1,12 1,12 3)))",
        "x,y,id\n0,0,1\n9,0,1\n0,9,1\n1,1,2\n2,1,2\n2,2,2\n",
        'name,WKT\na,"POLYGON((0 0,1 0,0 1,0 0))"\n',
        geojson("Polygon", RINGS),
        collection("Polygon", RINGS),
        "fov,shape-type,index,axis-0,axis-1\n1,path,0,0,0\n1,path,0,9,0\n2,polygon,0,0,9\n",
        npy("{'descr': '|i1', 'fortran_order': True, 'shape': (3, 4, 1), }", bytes([1, 255] * 6)),
        npy("{'descr': '|b1', 'fortran_order': True, 'shape': (4, 4), }", bytes([1, 0, 1] * 6)),
        (EXAMPLES / "vesicles.wkt").read_text(),
    ],
}


def start(parser: str, seconds: str) -> "subprocess.Popen[bytes]":
    corpus = BUILD / "corpus" / parser
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[parser]):
        (corpus / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
    options = [f"-max_total_time={seconds}", "-max_len=2048", "-timeout=20", "-print_final_stats=1"]
    options.append(f"-dict={HERE / 'words.dict'}")
    call = [f"{BUILD}/bin/fuzz_{parser}", *options, f"-artifact_prefix={BUILD}/{parser}-", corpus]
    with (BUILD / f"{parser}.log").open("wb") as log:
        without_gdal = os.environ | {"CORNERSTAT_GDAL": "none"}  # It has fuzzers of its own.
        return subprocess.Popen(list(map(str, call)), stderr=log, env=without_gdal)


def main() -> int:
    seconds, *chosen = sys.argv[1:]
    running = {parser: start(parser, seconds) for parser in chosen or SEEDS}
    for parser, process in running.items():
        outcome = "nothing found" if process.wait() == 0 else "FOUND A FAULT"
        print(f"{parser}: {outcome}; see {BUILD / parser}.log")
    return int(any(process.returncode for process in running.values()))


if __name__ == "__main__":
    sys.exit(main())

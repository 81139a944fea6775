"""The usual words for tables and columns, in English and Japanese. The likelier come first."""

from functools import cache

from solver.tables.spelling.words import fold

_HEADINGS = {
    "train": "列車番号, train no, train number, train id, train nr, train num, 列番, 列車, 列車no, "
    "headcode, service number, train name, 列車名",
    "station": "station id, station code, 駅コード, 駅id, 駅, 駅名, 停車場, 停車場名, 停車駅, "
    "停留所, station name, stations, stop, stop id, stop name, location",
    "arrival": "着, 着時刻, 到着, 到着時刻, 着時間, 到着時間, arrival time, arr, arr time, "
    "arrive, arrives",
    "departure": "発, 発時刻, 出発, 出発時刻, 発車, 発車時刻, 発時間, 出発時間, 発車時間, "
    "departure time, dep, dep time, depart, departs",
    "time": "時刻",
    "working": "運用, 運用番号, 車両運用, 運用名, working no, working number, working id, "
    "vehicle working, unit diagram, diagram, block",
    "type": "区分",
    "importance": "重要度",
    "name": "station name, 駅名, 名称, 名前",
    "relief": "交代, 乗務員交代, 交代可, 交代駅, 交代可否, 乗継, 乗継可, 交替, relief point, "
    "crew change",
    "rest": "休憩, 休憩可, 休憩駅, 休憩可否, break, rest point, meal break",
    "sleep": "宿泊, 宿泊可, 宿泊駅, 宿泊可否, 仮眠, 泊, lodging, overnight",
    "line": "線区, 路線, 線名, 路線名, line name",
    "km": "キロ程, 営業キロ, キロ, 距離, kilometres, kilometers, kilometre, kilometer",
    "needs": "必要資格, 必要技能, 要資格, skills needed, required skills, requires",
    "skill": "資格, 技能, 乗務資格, qualification, competence",
    "connection": "乗継時間, 乗継時分, 乗換時間, connection time, min connection",
    "beds": "ベッド数, 寝台数, 宿泊定員, number of beds",
    "sign_on": "出勤準備時間, 準備時間, 準備時分, sign on minutes",
    "sign_off": "退勤整理時間, 整理時間, 整理時分, sign off minutes",
    "depot": "区所, 乗務員区所, 区所名, 乗務区, 乗務員区, 運輸区, 所属, 所属区所, crew depot, "
    "depot name, crew base, base",
    "from": "発駅, 出発駅, 始発駅, 始発, 起点, 乗車駅, from station, origin, departure station",
    "to": "着駅, 到着駅, 終着駅, 終着, 終点, 降車駅, 行先, 行き先, to station, destination, "
    "arrival station",
    "mode": "手段, 移動手段, 交通手段, transport, means",
    "minutes": "所要時間, 所要時分, 所要分, 分, mins, min, travel minutes, duration, travel time",
    "cost": "費用, コスト",
    "duty": "行路, 行路番号, 行路名, 仕業, 仕業番号, duty no, duty number, duty id, duty name",
    "kind": "種別, 勤務種別, 行路種別, 種類, 区分, duty kind, duty type, type",
    "clock_in": "出勤, 出勤時刻, 出勤時間, 始業, 始業時刻, sign on, book on, clock in time",
    "clock_out": "退勤, 退勤時刻, 退勤時間, 終業, 終業時刻, sign off, book off, clock out time",
    "measure": "項目, 制限項目, 指標",
    "min": "下限, 最小, 最小値, minimum, at least",
    "max": "上限, 最大, 最大値, maximum, at most",
    "when": "条件, 適用条件, condition, conditions, if",
    "scope": "範囲, 適用範囲, 集計",
    "penalty": "ペナルティ, ペナルティー, 罰則, price",
    "rule": "規則, ルール, 規則名, 項目, rule name, parameter, setting",
    "value": "値, 設定値",
    "action": "操作, 指定",
    "day": "日目, 日",
    "activity": "作業, 乗務区分",
    "start": "開始, 開始時刻, 発, 発時刻, start time",
    "end": "終了, 終了時刻, 着, 着時刻, end time",
    "date": "日付, 年月日, 月日, 勤務日",
    "service": "ダイヤ種別, 運転日区分, 曜日区分, service id, service name, day type",
    "reason": "理由",
}
_TABLES = {
    "timetable": "時刻表, ダイヤ, 列車時刻表, 列車ダイヤ, 運転時刻表, timetables",
    "stations": "駅, 駅一覧, 駅リスト, 駅マスタ, 停車場, station, station list",
    "depots": "区所, 乗務員区所, 区所一覧, 乗務区, depot, crew depots, depot list",
    "zones": "乗務範囲, 担当区間, 乗務区間, zone",
    "lodgings": "宿泊所, 宿泊施設, lodging",
    "transfers": "移動手段, 移動, 代行輸送, transfer",
    "distances": "駅間距離, 距離, 距離表, distance",
    "knowledge": "乗務資格, 資格, 資格一覧, 技能, skills, route knowledge, qualifications",
    "standby": "待機, 予備, 予備勤務, 待機勤務, standby turns, standbys, spare turns",
    "basic_duties": "基本行路, 基本行路表, 行路, 行路表",
    "rules": "規則, ルール, 勤務規則, 労働規則, labour rules",
    "limits": "制限, 制限一覧, 行路の制限, limit",
    "dates": "日付, 日付一覧, 運転日, 運転日カレンダー",
    "worked": "乗務実績, 実績, worked legs",
    "locks": "固定, ロック",
    "unavailable": "乗務不可, 出勤不可",
    "duties": "行路, 行路一覧",
    "legs": "行路明細",
    "uncovered": "未充当",
}
_MARKERS = {
    "direction": "up, down, inbound, outbound, northbound, southbound, eastbound, westbound, "
    "上り, 下り, 方面, 内回り, 外回り",
    "set aside": "old, backup, bak, copy, draft, orig, original, example, sample, 旧, コピー, 控, "
    "記入例",
    "version": "weekday, weekdays, weekend, saturday, sunday, holiday, holidays, mon, sat, sun, "
    "basic, normal, temporary, new, 平日, 土曜, 日曜, 休日, 基本, 所定, 臨時, 改正",
}


def _split(words: str) -> tuple[str, ...]:
    return tuple(words.split(", ")) if words else ()


def headings_for(column: str) -> tuple[str, ...]:
    return _split(_HEADINGS.get(column, ""))


def names_for(table: str) -> tuple[str, ...]:
    return _split(_TABLES.get(table, ""))


def markers(group: str) -> tuple[str, ...]:
    """Words in a file's name that give a `direction` or a `version`, or `set aside` the file."""
    return _split(_MARKERS[group])


@cache
def table_names() -> frozenset[str]:
    """Every name, folded, that says which table a file holds."""
    return frozenset(fold(name) for table in _TABLES for name in (table, *names_for(table)))

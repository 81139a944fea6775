"""What depots write in a cell that holds no duty. Letter case, spaces and stops do not count.

A single Latin letter is left out, as `S` is sick in one depot and spare in the next.
"""

SECOND_SIGNS = ("~", "〜", "→", "⇒", "->", ">")
PART_OF_A_DAY = r"[0-9½半]|午前|午後|時間|\b(?:[ap]\.?m|half|part|morning|afternoon|from|until)\b"
WORDS = {
    "second": """
        second, second day, 2nd day
        明, 明け, 明番, 明け番, あけ, アケ, 非, 非番, 泊明, 泊明け
    """,
    "off": """
        off, day off, off day, off duty, rest, rest day, RD, RDO, free, day in lieu, lieu day
        休, 休み, やすみ, 休日, 公, 公休, 公休日, 特, 特休, 週休, 週休日, 指定休, 法休, 法定休
        法定休日, 代休, 振休, 振替休日, 調休
        frei, Ruhe, Ruhetag, repos, descanso, libre, riposo, 休息, 휴무
    """,
    "leave": """
        leave, on leave, annual leave, AL, paid leave, unpaid leave, special leave, LWOP, PTO
        holiday, holidays, hol, hols, on holiday, vacation, vac
        absent, absence, abs, away, unavailable, no show, AWOL
        sick, off sick, sickness, sick leave, sick day, SL, ill, illness, unwell, injured, injury
        medical leave, quarantine, maternity, maternity leave, paternity, paternity leave
        parental leave, compassionate leave, bereavement, bereavement leave, jury service, jury duty
        年, 年休, 年次休暇, 年次有給休暇, 有, 有休, 有給, 有給休暇, 休暇, 特別休暇, 夏休, 夏季休暇
        欠, 欠勤, けっきん, 欠席, 不在, 事欠, 無断欠勤, 出勤不能, 出勤不可, 被災, 災害休暇
        病, 病欠, 病休, 病気, 病気休暇, 病気欠勤, 傷病, 傷病休暇, 私傷病, 公傷, 労災, 療養, 入院
        体調不良, 休職, 休業, 産休, 育休, 育児休業, 介護休暇, 介護休業, 看護休暇, 忌引, 忌引き
        慶弔, 慶弔休暇
        krank, Urlaub, abwesend, malade, maladie, congé, congés, absente, enfermo, baja, vacaciones
        ausente, malattia, ferie, assente, 病假, 事假, 年假, 请假, 缺勤, 병가, 연차, 결근, 휴가
    """,
    "spare": """
        spare, standby, SB, reserve, relief, cover, on call, extra board, training, course, office
        other work, meeting
        予, 予備, 予備勤務, 待機, 訓練, 研修, 教育, 講習, 出張, 日勤, 会議, 見習, 見習い
        Bereitschaft, Schulung, réserve, formation, reserva, riserva
    """,
}

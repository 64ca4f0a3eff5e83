"""Guess the code page of text that is not Unicode: the one in which its words look least odd.

A table has only a few words beyond ASCII. That is too few for charset-normalizer, which judges by
letter frequencies and misreads most short Windows-1252 tables.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from albp_rs.io.table.vocabulary import count_known

_SAMPLE = 1 << 14
# A word, with whatever beyond ASCII it holds or touches.
_WORD = re.compile("[A-Za-z\x80-\U0010ffff]+")
_SIGNS = "\xa0°ºªµ±×÷²³½€§©®™–—‘’“”„«»…•·´Ø№"
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľĺôä", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_WESTERN_SPELLING = re.compile(
    r"(?i)è[^aeiou]{1,2}e|ès$|[aeiou]ñ[aeiou]|œ[ui]|ã[oe]?s?$|õe|ê[mnt]|[àòùì]$|[åïûºª½]|m³|^¿|^ø.?$"
)
"""How Western languages use those of their letters that are other letters in Central Europe."""
_TURKISH = ("çğıİöşüâ",)
# Korean's bytes are also everyday Chinese, so only its usual syllables tell the two apart.
_HANGUL = frozenset(
    "가각간갈감강개객거건걸검것게격결경계고곡골공과관광교구국군굽권규그극근글금급기긴길김깔끝끼나난날"
    "납내냉너넣네년노높누는늘능니다단달담당대더덮데도독돌동되된될두뒤드득들등디때라락란람랍래램량러럭"
    "런레력련렬로록론롤료루류르른를름리린릴림립링마막만말망매머먼메면명모목몸못무문물미민밀및바박반받"
    "발밥방배백밴버번벌범법베벨변별병보복본볼봉부분불붙브블비빈사산삽상새색생서석선설성세센셀소속손송"
    "쇄수순스슬습승시식신실심쓰아악안않알암압앞애액야약양어언얼업없에엔여역연열염영예오온올와완왼외요"
    "용우운울움워원월위유육율으은을음응의이인일임입있자작잔잠장재저적전절점접정제조족종좌주준줄중즈증"
    "지직진질집차착찰참창채책처척천철청체초촉총최추축출충취측치칙칠침카칼캡커컨컵케코콘크클키타탁탈태"
    "터털테토통투튜트특틀티팅파판팔패팩퍼페편평포폭표푸품풀프플피핀필핑하학한할함합항해핸행향허험헤현"
    "형호홀화확환활황회효후휠흡히"
)


def likeliest(data: bytes) -> list[str]:
    """Return the likeliest code page, and then any that read differently and are as likely."""
    lines = re.split(rb"[\r\n]", data[: 16 * _SAMPLE])
    sample = b"\n".join(line for line in lines if not line.isascii())[:_SAMPLE]
    readings: dict[str, tuple[float, str]] = {}
    for page, oddness in _ODDNESS.items():
        try:
            data.decode(page)
        except ValueError:
            continue
        text = sample.decode(page, "ignore")
        words = {word for word in _WORD.findall(text) if not word.isascii()}
        known = count_known(re.split(r'[,;\t|"\n]+', text[:2048]))
        readings.setdefault(text, (oddness(words, page) - 3 * known, page))
    ranked = sorted(readings.values(), key=lambda reading: reading[0])
    least, best = ranked[0]
    if best == "cp1252" and least <= 0:
        # Faultless Western text is too usual to doubt for also being faultless Czech, unless one
        # or two words must decide it.
        words = {word for word in _WORD.findall(sample.decode(best)) if not word.isascii()}
        is_sure = least < 0 or len(words) > 2 or any(map(_WESTERN_SPELLING.search, words))
        return [best] if is_sure or (least, "cp1250") not in ranked else [best, "cp1250"]
    return [page for odd, page in ranked if odd < least + 1]


def _latin(alphabets: tuple[str, ...], words: set[str], page: str, rarity: float = 0) -> float:
    """Count letters outside the one language that fits best, and accents that crowd together."""
    bare = [word.strip(_SIGNS).lstrip("¿¡") for word in words if len(word) > 1]
    signs = sum(max(0, len(word) - len(word.strip(_SIGNS)) - 1) for word in words)
    letters = [c for word in bare for c in word if not c.isascii() and c not in "’´–°\xa0"]

    def outside(alphabet: str) -> int:
        return sum(letter not in alphabet and letter.lower() not in alphabet for letter in letters)

    foreign = min(map(outside, alphabets)) / 2 + outside("".join(alphabets))
    crowded = sum(len(word) > 1 and not re.search("[A-Za-z]", word) for word in bare)
    return rarity + signs / 2 + foreign + 2 * crowded + sum(map(_changes_case, bare))


def _changes_case(word: str) -> bool:
    pairs = pairwise(word)
    return any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairs)


def _cyrillic(words: set[str], page: str) -> float:
    bare = [word.strip(_SIGNS) for word in words]
    return sum(
        2 * (not re.fullmatch("[А-яЁёІіЇїЄє]*", word))
        + (not (word.isupper() or word[1:].islower()) and len(word) > 1)
        + (len(word) > 2 and not re.search("(?i)[аеёиоуыэюяії]", word))
        + 0.5 * (len(word) < 4 or word.isupper())
        for word in bare
    )


def _east_asian(everyday: bytes, words: set[str], page: str) -> float:
    """Count rare characters, and those that stand alone in a Latin word as an accent would."""
    odd = 0.0
    for word in words:
        for letter in (letter for letter in word if not letter.isascii()):
            if not re.match(everyday, letter.encode(page, "replace")):
                odd += 2
            elif page == "cp949" and letter.isalpha():
                odd += -0.2 if letter in _HANGUL else 1.5
        odd += len(re.findall("(?<![^A-Za-z])[^\x00-\u024f](?![^A-Za-z])", word)) * (len(word) > 1)
    return odd


# Among equals, the earlier is taken.
_ODDNESS: dict[str, Callable[[set[str], str], float]] = {
    "cp1252": partial(_latin, _WESTERN),
    "cp1254": partial(_latin, _TURKISH),
    "cp1250": partial(_latin, _CENTRAL),
    "gb18030": partial(_east_asian, rb"[\xb0-\xd7\xa1-\xa3\xa8][\xa1-\xfe]"),
    "cp932": partial(_east_asian, rb"[\x81-\x83\x88-\x98]."),
    "cp949": partial(_east_asian, rb"[\xb0-\xc8\xa1-\xa3][\xa1-\xfe]"),
    "cp950": partial(_east_asian, rb"[\xa1-\xc6]."),
    "cp1251": _cyrillic,
    "cp850": partial(_latin, _WESTERN, rarity=1),
    "mac-roman": partial(_latin, _WESTERN, rarity=1),
}

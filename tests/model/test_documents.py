"""The JSON documents, their schemas, and the stored samples that every release must open."""

import copy
import json
import random
from fractions import Fraction
from importlib.resources import files
from itertools import product
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from albp_rs import InputError, Instance, Result, check, solve
from support.cases import OBJECTIVES, RULES, arguments, random_case

SAMPLES = Path(__file__).parents[1] / "samples" / "v1"


def sample(name):
    return json.loads((SAMPLES / f"{name}.json").read_text(encoding="utf-8"))


def validator(kind):
    schema = json.loads((files("albp_rs") / "schemas" / f"{kind}.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def through_json(document):
    return json.loads(json.dumps(document, allow_nan=False))


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_a_version_1_sample_opens_and_loses_nothing(path):
    kind, document = path.stem.split("-")[0], sample(path.stem)
    validator(kind).validate(document)
    opened = {"instance": Instance, "result": Result}[kind].from_dict(document).to_dict()
    if kind == "result":
        for old, new in zip(document.pop("stations"), opened["stations"], strict=True):
            assert new == new | old
    assert opened == opened | document


def test_the_version_1_samples_keep_their_meaning():
    instance = Instance.from_dict(sample("instance-full"))
    assert instance.model_times["Cargo"]["weld"] == Fraction(1000003, 10007)
    assert instance.allowed_ranges["pack"] == ((1, 1), (3, 20_000))
    assert check(instance, sample("result-full")).valid
    assert check(Instance.from_dict(sample("instance-least")), sample("result-least")).valid


def test_documents_fit_their_schemas_and_read_back():
    instances, results = validator("instance"), validator("result")
    for rules, objective in product([*((rule,) for rule in RULES), RULES], OBJECTIVES):
        instance, options = arguments(random_case(0, rules, "u", objective))
        result = solve(instance, **options, threads=1)
        instances.validate(document := through_json(instance.to_dict()))
        assert Instance.from_dict(document) == instance
        results.validate(document := through_json(result.to_dict()))
        assert Result.from_dict(document) == result
        assert document.keys() <= results.schema["properties"].keys()
        assert check(instance, document).valid == bool(result.stations)


@pytest.mark.parametrize(("kind", "name"), [(Instance, "instance-least"), (Result, "result-least")])
def test_a_later_version_is_refused(kind, name):
    with pytest.raises(InputError, match="format_version 2"):
        kind.from_dict(sample(name) | {"format_version": 2})


def test_an_unknown_key_could_be_a_rule_only_in_an_instance():
    with pytest.raises(InputError, match="'setup_times'"):
        Instance.from_dict(sample("instance-least") | {"setup_times": []})
    assert Result.from_dict(sample("result-least") | {"colour": "red"}).num_stations == 2


def damaged(document, rng):
    document = holder = copy.deepcopy(document)
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.75):
            break
        holder = holder[key]
    junk = [None, True, -1, 0, 1.5, 10**400, float("nan"), "", "x", [], [[]], {}, {"x": {}}]
    holder[key] = rng.choice(junk)
    return document


def test_a_damaged_document_opens_or_gets_our_error():
    rng, refused = random.Random(0), 0
    instance, result = sample("instance-full"), sample("result-full")
    for _ in range(600):
        pair = rng.choice([(damaged(instance, rng), result), (instance, damaged(result, rng))])
        try:
            through_json(check(Instance.from_dict(pair[0]), pair[1]).result.to_dict())
            through_json(Result.from_dict(pair[1]).to_dict())
        except InputError:
            refused += 1
    assert 200 < refused < 600

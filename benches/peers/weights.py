"""The weights behind the second and third classic bounds. A station holds 2 halves or 6 sixths."""


def halves(size: int, limit: int) -> int:
    return (2 * size >= limit) + (2 * size > limit)


def sixths(size: int, limit: int) -> int:
    if 3 * size >= 2 * limit:
        return 4 if 3 * size == 2 * limit else 6
    if 3 * size >= limit:
        return 2 if 3 * size == limit else 3
    return 0

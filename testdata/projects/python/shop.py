"""A small shop, for the manual's page on test suites."""

RATES = {"home": 0, "abroad": 12}


def discount(total):
    if total >= 100:
        return 10
    if total >= 50:
        return 5
    return 0


def shipping(region, express=False):
    if region not in RATES:
        raise ValueError(region)
    cost = RATES[region]
    if express:
        cost += 8
    return cost


def refund(total):
    return -total


class Cart:
    def __init__(self):
        self.prices = []

    def add(self, price):
        self.prices.append(price)

    def total(self):
        total = sum(self.prices)
        return total - discount(total)

    def clear(self):
        self.prices.clear()

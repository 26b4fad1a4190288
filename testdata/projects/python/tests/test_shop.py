import pytest

import shop


@pytest.fixture
def cart():
    cart = shop.Cart()
    yield cart
    cart.clear()


@pytest.mark.parametrize(
    "total, off",
    [(10, 0), (50, 5), (99, 5), (100, 10)],
    ids=["too little", "just 50", "99.0|below", "100"],
)
def test_discount(total, off):
    assert shop.discount(total) == off


def test_shipping():
    assert shop.shipping("abroad") == 12


def test_express():
    assert shop.shipping("home", express=True) == 8


def test_unknown_region():
    with pytest.raises(ValueError):
        shop.shipping("moon")


class TestCart:
    def test_empty(self, cart):
        assert cart.total() == 0

    def test_large(self, cart):
        cart.add(120)
        assert cart.total() == 110

"""Creating users, products and external accounts."""

from dataclasses import replace

from counterfoil.domain.billing.directory import ExternalAccount, Product, Ref, User
from counterfoil.domain.billing.tags import TagEdits, Tags
from counterfoil.service.billing.documents import ACCOUNTS, PRODUCTS, USERS
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger


def create_user(ledger: Ledger, call: Call, external_id: str, tags: Tags) -> User:
    def build(books: Books, name: Ref) -> Change[User]:
        user = User(name.id, external_id, books.now, tags)
        return Change("billing.user.create", save=[USERS.kind(user)], result=user)

    return USERS.create(ledger, call, external_id, build)


def update_user(ledger: Ledger, call: Call, ref: str, tags: TagEdits) -> User:
    def decide(books: Books) -> Change[User]:
        before = USERS.get(books, ref)
        user = replace(before, tags=tags.applied_to(before.tags))
        return Change("billing.user.update", save=[USERS.kind(user)], result=user)

    return ledger.commit(call, User, decide)


def create_product(ledger: Ledger, call: Call, code: str, description: str | None) -> Product:
    def build(books: Books, name: Ref) -> Change[Product]:
        product = Product(name.id, code, books.now, description)
        return Change("billing.product.create", save=[PRODUCTS.kind(product)], result=product)

    return PRODUCTS.create(ledger, call, code, build)


def create_account(ledger: Ledger, call: Call, external_id: str, label: str) -> ExternalAccount:
    def build(books: Books, name: Ref) -> Change[ExternalAccount]:
        account = ExternalAccount(name.id, external_id, books.now, label)
        return Change("billing.account.create", save=[ACCOUNTS.kind(account)], result=account)

    return ACCOUNTS.create(ledger, call, external_id, build)

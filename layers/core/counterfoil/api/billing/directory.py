"""Users, products and external accounts."""

from typing import Annotated

from counterfoil.api.billing.lists import PAGE_BY_QUERY, ListQuery, whole
from counterfoil.api.billing.tags import TagChanges, TagList, TagView, edits_of, tags_of
from counterfoil.api.billing.values import UNRESERVED, Description, RefView
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, Text, View
from counterfoil.domain.billing.directory import Product
from counterfoil.domain.roles import Role
from counterfoil.service.billing import directory
from counterfoil.service.billing.documents import ACCOUNTS, PRODUCTS, USERS

routes = Routes(BILLING)


class NewUser(Body):
    external_id: Id
    tags: TagList | None = None


class UserChanges(Body):
    tags: TagChanges


class UserView(RefView):
    tags: list[TagView]


class OneUser(View):
    data: UserView


class Users(View):
    data: list[UserView]


class NewProduct(Body):
    code: Annotated[Id, UNRESERVED]
    description: Description | None = None


class ProductView(View):
    id: str
    code: str
    created: str
    update_version: int = 1
    workspace_id: str
    description: str | None

    @classmethod
    def of(cls, product: Product, tenant: str) -> "ProductView":
        return cls(
            id=product.id,
            code=product.external_id,
            created=product.created,
            workspace_id=tenant,
            description=product.description,
        )


class OneProduct(View):
    data: ProductView


class Products(View):
    data: list[ProductView]


class NewExternalAccount(Body):
    external_id: Id
    name: Text


class ExternalAccountView(RefView):
    name: str


class OneExternalAccount(View):
    data: ExternalAccountView


class ExternalAccounts(View):
    data: list[ExternalAccountView]


@routes.post("/users", role=Role.SERVICE)
def create_user(request: Request, body: NewUser) -> OneUser:
    """Create someone who pays or is paid."""
    user = directory.create_user(request.ledger, request.call, body.external_id, tags_of(body.tags))
    return OneUser(data=UserView.model_validate(user))


@routes.get("/users", role=Role.AUDITOR)
def list_users(request: Request, query: ListQuery) -> Users:
    """List users, oldest first."""
    views = map(UserView.model_validate, USERS.listed(request.books, query.after))
    return Users(data=whole(views, PAGE_BY_QUERY, query.limit))


@routes.patch("/users/<user_ref>", role=Role.SERVICE)
def update_user(request: Request, user_ref: str, body: UserChanges) -> OneUser:
    """Edit a user's tags."""
    user = directory.update_user(request.ledger, request.call, user_ref, edits_of(body.tags))
    return OneUser(data=UserView.model_validate(user))


@routes.post("/products", role=Role.SERVICE)
def create_product(request: Request, body: NewProduct) -> OneProduct:
    """Create something that line items can be for."""
    product = directory.create_product(request.ledger, request.call, body.code, body.description)
    return OneProduct(data=ProductView.of(product, request.who.tenant))


@routes.get("/products", role=Role.AUDITOR)
def list_products(request: Request, query: ListQuery) -> Products:
    """List products, oldest first."""
    products = PRODUCTS.listed(request.books, query.after)
    views = (ProductView.of(product, request.who.tenant) for product in products)
    return Products(data=whole(views, PAGE_BY_QUERY, query.limit))


@routes.get("/products/<code>", role=Role.AUDITOR)
def get_product(request: Request, code: str) -> OneProduct:
    """Read a product by its code."""
    return OneProduct(data=ProductView.of(PRODUCTS.get(request.books, code), request.who.tenant))


@routes.post("/external-accounts", role=Role.SERVICE)
def create_external_account(request: Request, body: NewExternalAccount) -> OneExternalAccount:
    """Create an account at a bank or provider, for transactions to be on."""
    account = directory.create_account(request.ledger, request.call, body.external_id, body.name)
    return OneExternalAccount(data=ExternalAccountView.model_validate(account))


@routes.get("/external-accounts", role=Role.AUDITOR)
def list_external_accounts(request: Request, query: ListQuery) -> ExternalAccounts:
    """List external accounts, oldest first."""
    views = map(ExternalAccountView.model_validate, ACCOUNTS.listed(request.books, query.after))
    return ExternalAccounts(data=whole(views, PAGE_BY_QUERY, query.limit))

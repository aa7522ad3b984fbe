// Every page, in the menu's order. `all` draws its list, and `one` the item that the address names.

import { account } from "./views/account.js";
import { accounts } from "./views/accounts.js";
import { billingInvoice, billingInvoices } from "./views/billing.js";
import { contract, contracts } from "./views/contracts.js";
import { reconciliation } from "./views/discrepancies.js";
import { exportsPage } from "./views/exports.js";
import { invoice, invoices } from "./views/invoices.js";
import { journal, journals } from "./views/journals.js";
import { plans } from "./views/plans.js";
import { proof, proofs } from "./views/proofs.js";
import { reconciliations } from "./views/reconciliations.js";
import { reviews } from "./views/reviews.js";
import { trialBalance } from "./views/trial-balance.js";

const group = (title, pages) => pages.map((page) => ({ group: title, ...page }));

export const PAGES = [
  ...group("Books", [
    { name: "accounts", title: "Accounts", all: accounts, one: account },
    { name: "journals", title: "Journals", all: journals, one: journal },
    { name: "trial-balance", title: "Trial balance", all: trialBalance },
    { name: "reconciliation", title: "Reconciliation", all: reconciliations, one: reconciliation },
  ]),
  ...group("Payments", [
    { name: "invoices", title: "Invoices", all: invoices, one: invoice },
    { name: "billing", title: "Billing", all: billingInvoices, one: billingInvoice },
    { name: "plans", title: "Payment plans", all: plans },
    { name: "contracts", title: "Contracts", all: contracts, one: contract },
    { name: "reviews", title: "Review queue", all: reviews },
  ]),
  ...group("Audit", [
    { name: "proofs", title: "Proofs", all: proofs, one: proof },
    { name: "exports", title: "Exports", all: exportsPage },
  ]),
];

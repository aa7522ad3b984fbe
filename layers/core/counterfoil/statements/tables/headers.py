"""What providers and banks call their columns."""

from enum import StrEnum

from counterfoil.statements.text import folded


class Role(StrEnum):
    """What a column is for. The option `columns` uses these names."""

    DATE = "date"
    TIME = "time"
    ZONE = "zone"
    AMOUNT = "amount"
    DEBIT = "debit"
    CREDIT = "credit"
    DIRECTION = "direction"
    GROSS = "gross"
    FEE = "fee"
    NET = "net"
    GROSS_DEBIT = "gross_debit"
    GROSS_CREDIT = "gross_credit"
    GROSS_CURRENCY = "gross_currency"
    CURRENCY = "currency"
    BALANCE = "balance"
    ID = "id"
    REFERENCE = "reference"
    ORDER = "order"
    PAYEE = "payee"
    DESCRIPTION = "description"
    TYPE = "type"
    STATUS = "status"
    IMPACT = "impact"
    ACCOUNT = "account"


def labels(text: str) -> tuple[str, ...]:
    return tuple(folded(label) for label in text.split("|"))


# Where a file has several columns for a role, the name that comes first here wins.
NAMES = {
    Role.DATE: labels(
        "booking date|booked|date booked|posting date|post date|posted date|date posted|posted"
        "|completed date|date completed|buchungstag|buchungsdatum|buchung|date comptable"
        "|date de comptabilisation|fecha contable|data contabile|boekdatum|boekingsdatum"
        "|bokföringsdag|bokföringsdatum|bogføringsdato|bokføringsdato|bokført dato|kirjauspäivä"
        "|data księgowania|datum zaúčtování|data lançamento|data de lançamento|data mov"
        "|created utc|created date utc|created|created at|created date|creation date"
        "|date|date utc|datum|fecha|data|dato|päivämäärä|transaction date|trans date|txn date"
        "|entry date|payment date|date time|datetime|timestamp|date opération|date d'opération"
        "|date de l'opération|dateop|fecha operación|fecha de operación|f operación"
        "|data operazione|transactiedatum|transaktionsdatum|transaktionsdag|data operacji"
        "|data transakcji|data movimento|value date|valutadatum|valuta datum|wertstellung"
        "|date valeur|date de valeur|fecha valor|f valor|data valuta|data valor|rentedatum"
    ),
    Role.TIME: labels("time|uhrzeit|zeit|heure|hora|ora|orario|tijd|godzina|tid"),
    Role.ZONE: labels(
        "timezone|time zone|zeitzone|fuseau horaire|zona horaria|fuso orario|tijdzone"
        "|fuso horário|strefa czasowa|tidszon"
    ),
    Role.AMOUNT: labels(
        "amount|transaction amount|amt|betrag|umsatz|buchungsbetrag|montant|importe|monto"
        "|importo|bedrag|transactiebedrag|montante|belopp|beløb|beløp|määrä|kwota|kwota operacji"
        "|kwota transakcji|částka|montant de l'opération|montant opération|montant total ttc"
        "|total amount incl vat|valor|value"
    ),
    Role.DEBIT: labels(
        "net debit nc|net debit|debit|debits|debit amount|amount debit|withdrawal|withdrawals"
        "|withdrawal amount|withdrawal amt|payments out|paid out|money out|outflow|out|soll"
        "|belastung|ausgang|lastschrift"
        "|cargo|cargos|debe|débito|addebiti|addebito|uscite|dare|af|debet|uttag|ut|obciążenia"
    ),
    Role.CREDIT: labels(
        "net credit nc|net credit|credit|credits|credit amount|amount credit|deposit|deposits"
        "|deposit amount|deposit amt|payments in|paid in|money in|inflow|in|haben"
        "|gutschrift|eingang|abono|abonos|haber"
        "|crédito|accrediti|accredito|entrate|avere|bij|kredit|insättning|inn|uznania"
    ),
    Role.DIRECTION: labels(
        "debit credit|credit debit|debit or credit|credit or debit|credit debit indicator"
        "|debit credit indicator|cdtdbtind|dr cr|cr dr|d c|c d|dc|direction|sign|in out|af bij"
        "|soll haben|s h|soll haben kennzeichen|sens|debet credit|segno|signo"
    ),
    Role.GROSS: labels("gross|gross amount|brutto|brut|avant commission|bruto|lordo"),
    Role.FEE: labels(
        "fee|fees|fee amount|gebühr|gebühren|entgelt|commission|frais|comisión|tarifa|tariffa"
        "|commissione|kosten|taxa|opłata|prowizja|avgift"
    ),
    Role.NET: labels("net|net amount|netto|neto|líquido"),
    Role.GROSS_DEBIT: labels("gross debit gc|gross debit"),
    Role.GROSS_CREDIT: labels("gross credit gc|gross credit"),
    Role.GROSS_CURRENCY: labels("gross currency"),
    Role.CURRENCY: labels(
        "net currency|currency|currency code|ccy|curr|währung|waehrung|whrg|devise|monnaie"
        "|divisa|moneda|moeda|munt|muntsoort|waluta|měna|valuutta|valuta"
    ),
    Role.BALANCE: labels(
        "balance|running balance|running bal|account balance|saldo|kontostand|guthaben|solde"
        "|saldo nach buchung|saldo na mutatie|saldo na trn|saldo po operacji|zůstatek"
        "|closing balance"
    ),
    Role.ID: labels(
        "balance transaction id|psp reference|transaction id|txn id|transaktionscode"
        "|numéro de transaction|id de transacción|id de la transacción|codice transazione"
        "|transactiereferentie|id da transação|numer transakcji|transaktions id|transferwise id"
        "|transaktions nr|fitid|id"
    ),
    Role.REFERENCE: labels(
        "reference|ref|payment reference|reference number|ref no|end to end id"
        "|end to end reference|referenz|kundenreferenz|kundenreferenz end to end|referencia"
        "|riferimento|referentie|betalingskenmerk|referens|viite|viitenumero|variabilní symbol"
        "|customer reference|bank reference|check number|cheque number|check or slip|source"
        "|source id|payment intent id|charge id|refund id|modification reference"
        "|reference txn id|zugehöriger transaktionscode|numéro de la transaction de référence"
        "|id de referencia de trans|codice transazione di riferimento|chq ref no"
    ),
    Role.ORDER: labels(
        "order id|order id metadata|payment metadata order id|order number|merchant reference"
        "|invoice number|invoice id|invoice|rechnungsnummer|numéro de facture|número de factura"
        "|numero fattura|n ordine commerciante|factuurnummer|número da fatura|numer faktury"
    ),
    Role.PAYEE: labels(
        "payee|payee name|name|counterparty|counter party|counterparty name|partner name|merchant"
        "|beneficiary|payer|payer name|customer name|empfänger|auftraggeber empfänger"
        "|begünstigter zahlungspflichtiger|beguenstigter zahlungspflichtiger"
        "|begünstigter auftraggeber|name zahlungsbeteiligter|zahlungsempfänger"
        "|zahlungsempfänger in|zahlungspflichtige r|nom|bénéficiaire|nombre|beneficiario|nome"
        "|naam|naam omschrijving|naam tegenpartij|mottagare|saaja maksaja|nazwa|kontrahent"
        "|empfänger zahlungspflichtiger|counter party name|nom de la contrepartie"
    ),
    Role.DESCRIPTION: labels(
        "description|transaction description|details|transaction details|narrative|narration"
        "|particulars|memo|text|purpose|subject|item title|note|notes|buchungstext"
        "|verwendungszweck|beschreibung|betreff|hinweis|artikelbezeichnung|libellé"
        "|libellé opération|label|objet|titre de l'objet|remarque|communication|concepto"
        "|descripción|asunto|descrizione|descrizione operazione|causale|oggetto|omschrijving"
        "|omschrijving 1|mededelingen|mededeling|onderwerp|descrição|histórico|beskrivning|tekst"
        "|beskrivelse|forklaring|viesti|opis|opis operacji|tytuł|popis|vorgang verwendungszweck"
        "|description 1|description 2|beschreibung1|beschreibung2|avisierungstext"
        "|détail de l'écriture|libellé simplifié|informations complémentaires"
    ),
    Role.TYPE: labels("reporting category|type|transaction type|typ|tipo|umsatzart|mutatiesoort"),
    Role.STATUS: labels("status|state|état|estado|stato|info"),
    Role.IMPACT: labels(
        "balance impact|auswirkung auf guthaben|impact sur le solde|repercusiones en el saldo"
        "|impacto en el saldo|impatto sul saldo|effect op saldo|impacto no saldo|wpływ na saldo"
    ),
    # Not "account" or "IBAN", which are as often the other party's.
    Role.ACCOUNT: labels("merchant account|auftragskonto|iban auftragskonto|iban bban|rekening"),
}

MONEY = (
    Role.AMOUNT,
    Role.NET,
    Role.GROSS,
    Role.DEBIT,
    Role.CREDIT,
    Role.FEE,
    Role.GROSS_DEBIT,
    Role.GROSS_CREDIT,
)
SEVERAL = (Role.REFERENCE, Role.ORDER, Role.PAYEE, Role.DESCRIPTION)
"""Roles for which every fitting column is read, not just the best."""

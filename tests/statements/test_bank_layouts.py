"""The same three entries, laid out in the manner of various banks' downloads."""

import pytest

from tests.support.statements import MARCH, movements, read

LAYOUTS = {
    "german savings bank": """\
"Auftragskonto";"Buchungstag";"Valutadatum";"Buchungstext";"Verwendungszweck";\
"Kundenreferenz (End-to-End)";"Beguenstigter/Zahlungspflichtiger";"Betrag";"Waehrung";"Info"
"DE02";"03.03.25";"04.03.25";"GUTSCHRIFT";"Rechnung 17";"INV-17";"Müller";"2340,00";"EUR";"gebucht"
"DE02";"14.03.25";"14.03.25";"KARTE";"Essen";"";"Café";"-77,10";"EUR";"Umsatz gebucht"
"DE02";"28.03.25";"28.03.25";"LASTSCHRIFT";"Strom";"";"Stadtwerke";"-1200,50";"EUR";"Umsatz gebucht"
""",
    "german, with the currency's sign in the header": """\
"Girokonto";"DE02"
""
"Kontostand vom 31.03.2025:";"2.062,40 €"
""
"Buchungsdatum";"Wertstellung";"Status";"Zahlungspflichtige*r";"Zahlungsempfänger*in";"Betrag (€)"
"03.03.25";"03.03.25";"Gebucht";"Müller";"Acme";"2.340"
"14.03.25";"14.03.25";"Gebucht";"Acme";"Café";"-77,1"
"28.03.25";"28.03.25";"Gebucht";"Acme";"Stadtwerke";"-1.200,5"
""",
    "german, with two currency columns": """\
Umsatzanzeige;Datei erstellt am: 01.04.2025 09:00
Saldo;2.062,40;EUR

Buchung;Valuta;Auftraggeber/Empfänger;Verwendungszweck;Saldo;Währung;Betrag;Währung
03.03.2025;03.03.2025;Müller;Rechnung 17;3.340,00;EUR;2.340,00;EUR
14.03.2025;14.03.2025;Café;Essen;3.262,90;EUR;-77,10;EUR
28.03.2025;28.03.2025;Stadtwerke;Strom;2.062,40;EUR;-1.200,50;EUR
""",
    "german, with balances around the table": """\
;
"Umsätze Girokonto";"Zeitraum: 30 Tage";
"Neuer Kontostand";"2.062,40 EUR";

"Buchungstag";"Wertstellung (Valuta)";"Vorgang";"Buchungstext";"Umsatz in EUR";
"03.03.2025";"03.03.2025";"Übertrag";"Müller";"2.340,00";
"14.03.2025";"14.03.2025";"Karte";"Café";"-77,10";
"28.03.2025";"28.03.2025";"Lastschrift";"Stadtwerke";"-1.200,50";

"Alter Kontostand";"1.000,00 EUR";
""",
    "german, with Soll and Haben": """\
Anfangssaldo;;;;1.000,00;EUR
Buchungstag;Wert;Umsatzart;Begünstigter / Auftraggeber;Verwendungszweck;Betrag;Soll;Haben;Währung
3.3.2025;3.3.2025;SEPA;Müller;Rechnung 17;;;2.340,00;EUR
14.3.2025;14.3.2025;Karte;Café;Essen;;-77,10;;EUR
28.3.2025;28.3.2025;SEPA;Stadtwerke;Strom;;-1.200,50;;EUR
Endsaldo;;;;2.062,40;EUR
""",
    "german cooperative, with S and H under no header": """\
Buchungstag;Valuta;Empfänger/Zahlungspflichtiger;Vorgang/Verwendungszweck;Währung;Umsatz;" "
03.03.2025;03.03.2025;Müller;"Gutschrift
Rechnung 17";EUR;2.340,00;H
14.03.2025;14.03.2025;Café;Essen;EUR;77,10;S
28.03.2025;28.03.2025;Stadtwerke;Strom;EUR;1.200,50;S

01.03.2025;;;Anfangssaldo;EUR;1.000,00;H
31.03.2025;;Endsaldo;;EUR;2.062,40;H
""",
    "swiss": """\
Abschlussdatum;Buchungsdatum;Währung;Belastung;Gutschrift;Saldo;Transaktions-Nr.;Beschreibung1
2025-03-02;2025-03-03;CHF;;2'340.00;3'340.00;9930062TI1;Müller
2025-03-13;2025-03-14;CHF;-77.10;;3'262.90;9930062TI2;Café
2025-03-27;2025-03-28;CHF;-1'200.50;;2'062.40;9930062TI3;Stadtwerke
""",
    "french, in euros": """\
Compte courant n° 123
Solde au 31/03/2025 2 062,40 €

Date;Libellé;Débit euros;Crédit euros;
03/03/2025;"VIREMENT
Müller";;2 340,00;
14/03/2025;CARTE Café;77,10;;
28/03/2025;PRLV TOTAL;1 200,50;;
""",
    "french, with the operation's amount": """\
Date de l'opération;Libellé;Détail de l'écriture;Montant de l'opération;Devise
03/03/2025;VIR RECU;Müller;+2340,00;EUR
14/03/2025;CARTE;Café;-77,10;EUR
28/03/2025;TOTAL;Energie;-1200,50;EUR
""",
    "dutch, with Af and Bij": """\
"Datum","Naam / Omschrijving","Rekening","Tegenrekening","Code","Af Bij","Bedrag (EUR)"
"20250303","Müller","NL01","DE02","OV","Bij","2340,00"
"20250314","Café","NL01","","BA","Af","77,10"
"20250328","Stadtwerke","NL01","DE03","IC","Af","1200,50"
""",
    "dutch, with signs": """\
"IBAN/BBAN","Munt","Volgnr","Datum","Rentedatum","Bedrag","Saldo na trn","Naam tegenpartij"
"NL01","EUR","1","2025-03-03","2025-03-01","+2340,00","+3340,00","Müller"
"NL01","EUR","2","2025-03-14","2025-03-14","-77,10","+3262,90","Café"
"NL01","EUR","3","2025-03-28","2025-03-28","-1200,50","+2062,40","Stadtwerke"
""",
    "dutch, with tabs": """\
Rekeningnummer\tMuntsoort\tTransactiedatum\tRentedatum\tBeginsaldo\tEindsaldo\t\
Transactiebedrag\tOmschrijving
123\tEUR\t20250303\t20250303\t1000,00\t3340,00\t2340,00\tMüller
123\tEUR\t20250314\t20250314\t3340,00\t3262,90\t-77,10\t"Chez Noël" Café
123\tEUR\t20250328\t20250328\t3262,90\t2062,40\t-1200,50\tStadtwerke
""",
    "british building society": """\
"Account Name:","Current ****1234"
"Account Balance:","£2062.40"

"Date","Transaction type","Description","Paid out","Paid in","Balance"
"03 Mar 2025","Bank credit","Müller","","£2340.00","£3340.00"
"14 Mar 2025","Visa","Café","£77.10","","£3262.90"
"28 Mar 2025","Direct debit","Power","£1200.50","","£2062.40"
""",
    "british, with apostrophes and a last comma": """\

Date, Type, Description, Value, Balance, Account Name, Account Number

03/03/2025,BAC,"'Müller",2340.00,3340.00,"'ACME","'600004-123",
14/03/2025,POS,"'Café",-77.10,3262.90,"'ACME","'600004-123",
28/03/2025,D/D,"'Power",-1200.50,2062.40,"'ACME","'600004-123",
""",
    "british app, with an amount and its two halves": """\
Transaction ID,Date,Time,Type,Name,Amount,Currency,Local amount,Local currency,Money Out,Money In
tx_001,03/03/2025,09:00:00,Faster payment,Müller,2340.00,GBP,2340.00,GBP,,2340.00
tx_002,14/03/2025,12:00:00,Card payment,Café,-77.10,GBP,-90.00,EUR,-77.10,
tx_003,28/03/2025,03:00:00,Direct Debit,Power,-1200.50,GBP,-1200.50,GBP,-1200.50,
""",
    "app, with fees apart": """\
Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance
TOPUP,Current,2025-03-02 23:00:00,2025-03-03 09:00:00,Müller,2340.00,0.00,EUR,COMPLETED,3340.00
CARD_PAYMENT,Current,2025-03-13 12:00:00,2025-03-14 08:00:00,Café,-76.10,1.00,EUR,COMPLETED,3262.90
TRANSFER,Current,2025-03-28 03:00:00,2025-03-28 03:00:01,Power,-1200.50,0.00,EUR,COMPLETED,2062.40
""",
    "american checking": """\
Details,Posting Date,Description,Amount,Type,Balance,Check or Slip #
CREDIT,03/03/2025,"Müller",2340.00,ACH_CREDIT,3340.00,,
DEBIT,03/14/2025,"Café",-77.10,DEBIT_CARD,3262.90,,
CHECK,03/28/2025,"CHECK 101",-1200.50,CHECK_PAID,2062.40,101,
""",
    "american, with a summary": """\
Description,,Summary Amt.
Beginning balance as of 03/01/2025,,"1,000.00"
Total credits,,"2,340.00"
Total debits,,"-1,277.60"
Ending balance as of 03/31/2025,,"2,062.40"

Date,Description,Amount,Running Bal.
03/01/2025,Beginning balance as of 03/01/2025,,"1,000.00"
03/03/2025,"Müller","2,340.00","3,340.00"
03/14/2025,"Zelle payment for "lunch" Café","-77.10","3,262.90"
03/28/2025,"Power","-1,200.50","2,062.40"
""",
    "american card": """\
Transaction Date,Posted Date,Card No.,Description,Category,Debit,Credit
2025-03-01,2025-03-03,4242,Müller,Payment/Credit,,2340.00
2025-03-12,2025-03-14,4242,Café,Dining,77.10,
2025-03-27,2025-03-28,4242,Power,Utilities,1200.50,
""",
    "american, unsigned with a type": """\
Account Number,Transaction Description,Transaction Date,Transaction Type,Transaction Amount
1234,Müller,03/03/25,Credit,$2340.00
1234,Café,03/14/25,Debit,$77.10
1234,Power,03/28/25,Debit,$1200.50
""",
    "spanish": """\
Fecha operación;Fecha valor;Concepto;Importe;Divisa;Saldo
03/03/2025;03/03/2025;Müller;2.340,00;EUR;3.340,00
14/03/2025;14/03/2025;Café;-77,10;EUR;3.262,90
28/03/2025;28/03/2025;Luz;-1.200,50;EUR;2.062,40
""",
    "indian": """\
Date,Narration,Chq./Ref.No.,Value Dt,Withdrawal Amt.,Deposit Amt.,Closing Balance
03/03/25,Müller,0001,03/03/25,0.00,"2,340.00","1,03,340.00"
14/03/25,Café,0002,14/03/25,77.10,0.00,"1,03,262.90"
28/03/25,Power,0003,28/03/25,"1,200.50",0.00,"1,02,062.40"
""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_banks_layout_is_read_without_a_mapping(layout):
    reading = read(LAYOUTS[layout], currency="USD")

    assert (movements(reading), reading.warnings) == (MARCH, ())
    assert "Müller" in reading.entries[0].description


@pytest.mark.parametrize(
    ("layout", "currency"),
    [
        ("german, with the currency's sign in the header", "EUR"),
        ("german, with balances around the table", "EUR"),
        ("french, in euros", "EUR"),
        ("dutch, with Af and Bij", "EUR"),
        ("british building society", "GBP"),
        ("british app, with an amount and its two halves", "GBP"),
    ],
)
def test_the_currency_is_found_wherever_the_file_has_it(layout, currency):
    assert [statement.currency for statement in read(LAYOUTS[layout]).statements] == [currency]


@pytest.mark.parametrize(
    "layout",
    [
        "german, with balances around the table",
        "german, with Soll and Haben",
        "german cooperative, with S and H under no header",
        "american, with a summary",
    ],
)
def test_balances_above_and_below_the_table_are_the_statements(layout):
    (statement,) = read(LAYOUTS[layout], currency="USD").statements

    assert (statement.opening.cents, statement.closing.cents) == (100000, 206240)

<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
  <BkToCstmrStmt><Stmt>
    <Acct><Id><IBAN>DE02120300000000202051</IBAN></Id><Ccy>EUR</Ccy></Acct>
    <Bal>
      <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
      <Amt Ccy="EUR">1000.00</Amt><CdtDbtInd>CRDT</CdtDbtInd>
    </Bal>
    <Bal>
      <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
      <Amt Ccy="EUR">2062.40</Amt><CdtDbtInd>CRDT</CdtDbtInd>
    </Bal>
    <Ntry>
      <Amt Ccy="EUR">2340.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts>
      <BookgDt><Dt>2025-03-03</Dt></BookgDt>
      <NtryDtls><TxDtls>
        <Refs><EndToEndId>INV-17</EndToEndId></Refs>
        <RltdPties><Dbtr><Nm>Müller &amp; Söhne</Nm></Dbtr></RltdPties>
        <RmtInf><Ustrd>Invoice 17, March</Ustrd></RmtInf>
      </TxDtls></NtryDtls>
    </Ntry>
    <Ntry>
      <Amt Ccy="EUR">77.10</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts>
      <BookgDt><Dt>2025-03-14</Dt></BookgDt>
      <NtryDtls><TxDtls>
        <Refs><EndToEndId>CARD-0042</EndToEndId></Refs>
        <RltdPties><Cdtr><Nm>Café Noël</Nm></Cdtr></RltdPties>
        <RmtInf><Ustrd>Lunch</Ustrd></RmtInf>
      </TxDtls></NtryDtls>
    </Ntry>
    <Ntry>
      <Amt Ccy="EUR">1200.50</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts>
      <BookgDt><Dt>2025-03-28</Dt></BookgDt>
      <NtryDtls><TxDtls>
        <Refs><EndToEndId>SW-2025-03</EndToEndId></Refs>
        <RltdPties><Cdtr><Nm>Stadtwerke</Nm></Cdtr></RltdPties>
        <RmtInf><Ustrd>Power</Ustrd></RmtInf>
      </TxDtls></NtryDtls>
    </Ntry>
  </Stmt></BkToCstmrStmt>
</Document>

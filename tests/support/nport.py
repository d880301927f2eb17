"""Small N-PORT filings of our own. A filing has net assets of 1,000 unless it says otherwise."""

import json


def tags(**fields):
    return "".join(f"<{name}>{value}</{name}>" for name, value in fields.items() if value is not None)


def codes(**values):
    return tags(identifiers="".join(f'<{name} value="{value}"/>' for name, value in values.items()))


def holding(title, value, extra="", currency="<curCd>USD</curCd>", **fields):
    usual = {"name": "An issuer", "cusip": "N/A", "payoffProfile": "Long", "assetCat": "EC", "issuerCat": "CORP"}
    return tags(invstOrSec=tags(title=title, valUSD=value, **usual | {"invCountry": "US"} | fields) + currency + extra)


def bond(title, value, maturity="2029-06-30", coupon=4, extra="", **fields):
    terms = tags(debtSec=tags(maturityDt=maturity, annualizedRt=coupon) + extra)
    return holding(title, value, terms, **{"assetCat": "DBT", "units": "PA", "balance": 1000} | fields)


def derivative(kind, terms, category="DE", value=0, title="A contract", extra="", **fields):
    code = {"futr": "FUT", "fwdD": "FWD", "swap": "SWP", "opti": "OPT", "othD": "OTH"}[kind[:4]]
    details = tags(derivativeInfo=f'<{kind} derivCat="{code}">{terms}</{kind}>')
    return holding(title, value, details + extra, **{"assetCat": category, "payoffProfile": "N/A"} | fields)


def future(direction, notional, profit=0, money="USD", **fields):
    terms = tags(payOffProf=direction, notionalAmt=notional, curCd=money, unrealizedAppr=profit)
    return derivative("futrDeriv", terms, value=profit, **fields)


def forward(sold, sold_amount, bought, bought_amount, profit=0):
    terms = tags(amtCurSold=sold_amount, curSold=sold, amtCurPur=bought_amount, curPur=bought, unrealizedAppr=profit)
    return derivative("fwdDeriv", terms, "DFE", profit)


def swap(received, paid, category="DE", notional=400, money="USD", on="", **fields):
    """A leg is "fixed", "fixed RATE", "floating NAME" or free text."""

    def leg(side, words):
        if words.split()[0] == "fixed":
            return f'<fixed{side}Desc fixedOrFloating="Fixed" fixedRt="{words[6:] or 1}"/>'
        if words.startswith("floating "):
            return f'<floating{side}Desc fixedOrFloating="Floating" floatingRtIndex="{words[9:]}"/>'
        return f'<other{side}Desc fixedOrFloating="Other">{words}</other{side}Desc>'

    terms = (
        tags(descRefInstrmnt=on) + leg("Rec", received) + leg("Pmnt", paid) + tags(notionalAmt=notional, curCd=money)
    )
    return derivative("swapDeriv", terms, category, **fields)


def filing(
    series,
    *holdings,
    form="NPORT-P",
    signed="2024-08-20",
    day="2024-06-30",
    classes="",
    cik="0000000001",
    name=None,
    lei=None,
    risks="",
    **fund,
):
    general = tags(
        regName="A trust",
        regCik=cik,
        seriesName=name or f"Fund {series}",
        seriesId=series,
        seriesLei=lei,
        repPdEnd="2024-12-31",
    )
    figures = tags(**{"netAssets": 1000} | fund) + risks + tags(returnInfo=tags(monthlyTotReturns=classes))
    body = tags(
        genInfo=general + tags(repPdDate=day),
        fundInfo=figures,
        invstOrSecs="".join(holdings),
        signature=f"<ncom:dateSigned>{signed}</ncom:dateSigned>",
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<edgarSubmission xmlns="http://www.sec.gov/edgar/nport" xmlns:ncom="http://www.sec.gov/edgar/nportcommon">'
        f"{tags(headerData=tags(submissionType=form), formData=body)}</edgarSubmission>"
    )


def share_class(class_id, *returns):
    months = " ".join(f'rtn{number}="{percent}"' for number, percent in enumerate(returns, 1))
    return f'<monthlyTotReturn classId="{class_id}" {months}/>'


def risk_figures(*dv01s, high_grade=0, low_grade=0):
    """Each figure is split between two terms. There is a DV01 for each currency."""

    def terms(tag, figure):
        return f'<{tag} period3Mon="0" period1Yr="{figure / 4}" period30Yr="{figure * 0.75}"/>'

    metrics = "".join(
        tags(curMetric=terms("intrstRtRiskdv01", dv01) + terms("intrstRtRiskdv100", 99)) for dv01 in dv01s
    )
    spreads = terms("creditSprdRiskInvstGrade", high_grade) + terms("creditSprdRiskNonInvstGrade", low_grade)
    return tags(curMetrics=metrics) + spreads


def ticker_list(*classes):
    """Each class is its series, its id and its ticker."""
    return json.dumps({"fields": ["cik", "seriesId", "classId", "symbol"], "data": [[1, *each] for each in classes]})

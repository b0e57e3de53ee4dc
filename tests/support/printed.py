"""Small files from print, scans and feeds."""

NUMBERS = [
    '<span epub:type="pagebreak" title="7"/>',
    '<span role="doc-pagebreak">Page vii</span>',
    '<span class="pagenum"><a id="Page_7"></a> [Pg 7] </span>',
    '<span class="x-ebookmaker-pageno">{7}</span>',
    '<span><span class="pagenum ws-pagenum"><span class="inner">&#8203;</span></span></span>',
    '<a id="page7">[p. 7]</a>',
    '<span class="linenum">15</span>',
    '<sup class="lineno">15</sup>',
    '<div class="pageNumber">- 7 -</div>',
    '<hr class="pagebreak"/>',
    "<pagenum>7</pagenum>",
]

SVG = """<svg xmlns="http://www.w3.org/2000/svg"><title>It was sold</title><desc>It was lent</desc>
<text y="1">What it has</text><g><text y="2"><tspan x="0" y="2">It has</tspan><tspan x="0" y="3"
>n</tspan><tspan x="4" y="3">ot</tspan><tspan x="0" dy="1em">been</tspan></text></g>
<text y="5">mended.</text></svg>"""

ALTO = """<?xml version="1.0"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#"><Description>It was sold</Description>
<Layout><Page ID="one"><PrintSpace><TextBlock>
<TextLine><String CONTENT="It"/><SP/><String CONTENT="has"/></TextLine>
<TextLine><String CONTENT="not"/><String CONTENT="been"/></TextLine>
</TextBlock></PrintSpace></Page><Page ID="two">
<TopMargin><TextBlock><TextLine><String CONTENT="Lost"/></TextLine></TextBlock></TopMargin>
<PrintSpace><TextBlock><TextLine>{}</TextLine><TextLine>{}</TextLine></TextBlock></PrintSpace>
</Page></Layout></alto>"""

HALF = '<String CONTENT="{}" SUBS_TYPE="HypPart{}" SUBS_CONTENT="mended"/>'

HALVES = (HALF.format("men", 1) + '<HYP CONTENT="-"/>', HALF.format("ded.", 2))


def reading(text):
    return f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv>\n"


PAGE = f"""<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
<Metadata><Creator>It was sold</Creator></Metadata><Page><ReadingOrder><OrderedGroup>
<RegionRefIndexed index="1" regionRef="b"/><RegionRefIndexed index="0" regionRef="a"/>
</OrderedGroup></ReadingOrder>
<TextRegion id="h" type="header">{reading("It was lent")}</TextRegion>
<TextRegion id="b">{reading("men¬&#10;ded.")}</TextRegion>
<TextRegion id="a"><TextLine><Word>{reading("It")}</Word><Word>{reading("has")}</Word></TextLine>
<TextLine><Word>{reading("not")}</Word>{reading("not been")}</TextLine>
{reading("It has not been")}</TextRegion></Page></PcGts>"""


def hocr_line(words, tag="span"):
    spans = "".join(f"<span class='ocrx_word'>{word}</span>" for word in words.split())
    return f"<{tag} class='ocr_line'>{spans}</{tag}>"


HOCR = (
    f"<div class='ocr_page'><p class='ocr_par'>{hocr_line('It has')}{hocr_line('not')}</p>"
    "<div class='ocr_carea'>"
    f"{hocr_line('been men-', 'div')}\n{hocr_line('ded.', 'div')}</div></div>"
)

FEED = """<rss xmlns:dc="urn:dc"><channel><item><dc:date>2001</dc:date><title>So it has</title>
<description><![CDATA[sunk <b>at</b> noon&#8217;s]]> &lt;p&gt;bell, as it has</description></item>
<item><title>had</title></item></channel></rss>"""

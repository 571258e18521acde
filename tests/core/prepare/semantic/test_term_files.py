import pytest

from bracketlab.core.model import InputError, Sentence
from bracketlab.core.prepare.semantic import default_vocabulary


def terms_in(text, *lists):
    sentence = Sentence.from_words(text.split())
    concepts = default_vocabulary(lists).annotate(sentence).concepts
    return {" ".join(sentence.words[start:end]): kind for start, end, kind in concepts}


@pytest.fixture
def table(tmp_path):
    def write(content, encoding="utf-8", name="ward.csv"):
        (tmp_path / name).write_bytes(content.encode(encoding))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("term,type\nzorbex,pharmacologic_substance\nblue kit,medical_device\n", "utf-8"),
        ("zorbex\tT121\nblue kit\tmedd\n", "utf-16"),
        ("phsu,zorbex\nmedd,blue kit\n", "utf-8"),
        ("Ward list\r\n\r\nType;Note;Term\r\nDrug;é;Zorbex\r\nMedical Device;;blue-kit", "cp1252"),
        ("TERM,TYPE\nZORBEX,DRUG\nBLUE KIT,DEVICE\n", "utf-8-sig"),
    ],
)
def test_a_table_is_read_however_it_is_saved(table, content, encoding):
    assert terms_in("zorbex and blue kits", table(content, encoding)) == {
        "zorbex": "pharmacologic_substance",
        "blue kits": "medical_device",
    }


def test_a_table_overrules_hides_and_adds_types(table):
    path = table("heparin,bacs\nfever,none\ndenies,Negation word\nAS,dsyn\n")
    assert terms_in("denies fever as heparin rash AS", path) == {
        "denies": "negation_word",
        "heparin": "biologically_active_substance",
        "rash": "sign_or_symptom",
        "AS": "disease_or_syndrome",
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("term,type\nzorbex,drug\nblue kit,\n", 'line 3: "blue kit" has no type'),
        ("term,type\n,drug\nzorbex,drug\n", "line 2: this row has no term"),
        ("zorbex\nblue kit\n", 'one headed "type"'),
        ("term,type\n", "no terms"),
        ("", "is empty"),
        ('1|MMI|5|Gout|C0000001|[dsyn]|["Gout"-tx-1-"gout"-noun-0]|TX|5/4|\n', "MetaMap's output"),
    ],
)
def test_a_faulty_table_is_named(table, content, message):
    with pytest.raises(InputError, match=message):
        default_vocabulary([table(content)])


def name_row(concept, name, status="P", language="ENG", suppressed="N"):
    return f"C{concept:07}|{language}|{status}|L1|PF|S1|Y|A1||||SRC|PT|1|{name}|0|{suppressed}||\n"


@pytest.fixture
def umls(tmp_path):
    types = [(1, "T109"), (1, "T121"), (2, "T047"), (3, "T080"), (4, "T184")]
    (tmp_path / "MRSTY.RRF").write_text("".join(f"C{c:07}|{t}|A1|x|AT1||\n" for c, t in types))
    names = [
        name_row(1, "Zorbex"),
        name_row(1, "Today"),
        name_row(1, "zorbexe", language="FRE"),
        name_row(1, "oldbex", suppressed="O"),
        name_row(2, "Glim disease (disorder)"),
        name_row(2, "WAS", "S"),
        name_row(2, "glimming", "S"),
        name_row(3, "Splendid"),
        name_row(4, "Glimming"),
    ]
    (tmp_path / "MRCONSO.RRF").write_text("".join(names))
    return tmp_path


@pytest.mark.parametrize("chosen", ["", "MRCONSO.RRF", "MRSTY.RRF"])
def test_the_umls_gives_english_names_of_clinical_concepts(umls, chosen):
    text = "today zorbex zorbexe oldbex was splendid for glim disease , glimming , WAS"
    assert terms_in(text, umls / chosen) == {
        "zorbex": "pharmacologic_substance",
        "glim disease": "disease_or_syndrome",
        "glimming": "sign_or_symptom",
        "WAS": "disease_or_syndrome",
    }


def test_faults_in_the_umls_are_named(umls):
    (umls / "MRCONSO.RRF").write_text(name_row(1, "Zorbex") + "C0000002|ENG|P|L")
    with pytest.raises(InputError, match=r"MRCONSO\.RRF, line 2: is not a record"):
        default_vocabulary([umls])
    (umls / "MRSTY.RRF").unlink()
    with pytest.raises(InputError, match=r"has no MRSTY\.RRF"):
        default_vocabulary([umls])


def test_a_kept_list_is_used_until_it_is_removed(cli, table):
    assert cli("vocabulary", table("zorbex,drug\n")).out == "ward\n"
    assert terms_in("zorbex") == {"zorbex": "pharmacologic_substance"}
    assert "Loaded: ward." in cli("vocabulary", "--remove", "wart").err
    assert cli("vocabulary", "--remove", "ward").out == ""
    assert terms_in("zorbex") == {}


def test_a_faulty_list_leaves_the_kept_one_of_its_name(cli, table):
    cli("vocabulary", table("zorbex,drug\n"))
    assert cli("vocabulary", table("term,type\nzorbex,\nx,y\n")).status == 1
    assert terms_in("zorbex") == {"zorbex": "pharmacologic_substance"}


def test_a_damaged_kept_list_is_reported_with_its_remedy(cli, table, private_home):
    cli("vocabulary", table("zorbex,drug\n"))
    (private_home / "vocabulary" / "ward.trie").write_bytes(b"cut short")
    with pytest.raises(InputError, match='--remove "ward"'):
        default_vocabulary()

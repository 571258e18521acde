import gzip
import os
import threading

import pytest

from bracketlab.core.formats import EncodingError, decoding, read_sources, read_text
from bracketlab.core.model import InputError

WESTERN = "Ménière’s disease – 5 µg, 38.5 °C, K 4.1 ± 0.2, “dizzy”.\r\n• rest"
CHINESE = "患者因发热三天入院。\r\n查体：体温38.5℃。"
TRADITIONAL = (
    "病人因為發燒與咳嗽三天來到我們的醫院，過去沒有高血壓，也沒有糖尿病，今天的檢查結果都是正常的。"
)


@pytest.mark.parametrize("text", [WESTERN, CHINESE, "🤒 𠮷 发热 fever"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "utf-16-le", "utf-16-be"]
)
def test_unicode_is_read_with_or_without_a_mark(saved, text, encoding):
    assert read_text(saved(text.encode(encoding))) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (WESTERN, "cp1252"),
        ("Temp 38°C", "cp1252"),
        ("café", "cp1252"),
        ("Größe, Übelkeit, não há alteração, ¡Sí! à jeun, 2×3 cm², 1½", "cp1252"),
        (CHINESE, "gbk"),
        ("🤒 𠮷 发热 fever", "gb18030"),
        ("Temp 38℃ today", "gbk"),
        ("\ufeff发热", "gb18030"),
        (TRADITIONAL, "gbk"),
        (TRADITIONAL, "big5"),
    ],
)
def test_code_pages_are_found(saved, text, encoding):
    assert read_text(saved(text.encode(encoding))) == text.lstrip("\ufeff")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("发热", "gbk"),
        ("向", "gbk"),
        ("the patient’s café", "mac_roman"),
        ("38°C", "cp850"),
        ("нет сыпи", "cp1251"),
        ("발진 없음", "cp949"),
    ],
)
def test_an_unclear_encoding_is_asked_for(saved, text, encoding):
    path = saved(f"Seen today.\n{text}".encode(encoding))
    with pytest.raises(EncodingError, match=r"line 2: .*--encoding"):
        read_text(path)
    assert read_text(path, encoding) == f"Seen today.\n{text}"


def test_a_late_accent_decides_the_encoding(saved):
    text = "No rash.\n" * 40_000 + "café"
    assert read_text(saved(text.encode("cp1252"))) == text


def test_a_mark_outranks_the_named_encoding(saved):
    assert read_text(saved(CHINESE.encode("utf-16")), "gbk") == CHINESE


def test_xml_may_declare_its_encoding(saved):
    text = '<?xml version="1.0" encoding="koi8-r"?><a>нет</a>'
    assert read_text(saved(text.encode("koi8-r"))) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_cut_inside_a_character_is_reported(saved, encoding):
    with pytest.raises(EncodingError, match=r"line 2: .* cut short"):
        read_text(saved("No rash.\n发".encode(encoding)[:-1]))


@pytest.mark.parametrize("name", ["utf-9", "hex"])
def test_an_unknown_encoding_is_named(saved, name):
    with pytest.raises(EncodingError, match=f'no encoding called "{name}"'):
        read_text(saved("a"), name)


def test_offsets_count_code_points_and_both_line_end_characters(saved):
    assert read_text(saved("No rash.\r\nMild edema."))[15:20] == "edema"
    assert read_text(saved("🤒 𠮷 发热 fever".encode("utf-16")))[7:12] == "fever"


def test_padding_is_not_text(saved):
    assert read_text(saved(b"No rash.\0\r\nMild edema.\x1a")) == "No rash. \r\nMild edema."


def test_gzip_is_unpacked(saved):
    assert read_text(saved(gzip.compress(CHINESE.encode("gbk")))) == CHINESE
    with pytest.raises(InputError, match="cut short"):
        read_text(saved(gzip.compress(b"No rash.")[:-5]))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=["((left knee) pain)"], daemon=True).start()
    assert [document.text for document in read_sources([pipe])] == ["left knee pain"]


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_FILE_BYTES", b"a" * 2_000),
        ("MAX_BYTES_IN_MEMORY", b"a" * 2_000),
        ("MAX_BYTES_IN_MEMORY", gzip.compress(b"a" * 2_000)),
    ],
    ids=["file", "whole", "unpacked"],
)
def test_a_file_past_a_limit_is_refused(saved, monkeypatch, limit, content):
    monkeypatch.setattr(decoding, limit, 1_000)
    with pytest.raises(InputError, match="the limit"):
        read_text(saved(content))

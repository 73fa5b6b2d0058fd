package org.evo4j.system.schemas;

import java.util.List;

/** Texts at and near the edges of each format. */
record RandomFormats(Dice dice) {
    static final List<String> NAMES =
            List.of("uri", "date-time", "date", "time", "email", "idn-email", "hostname", "ipv4", "ipv6", "regex");

    private static final String DAMAGE = "∅ ∅ ␣ \t \n \0 \177 . : / \\ @ # ? % - + | ^ [ ] _ 0 9 a Z é ٣ 😀";
    private static final String LABELS =
            "a a example com B a-b -a a- ab--c a_b ∅ 1 0x1f 09 bücher 例え ß ς ａ ① ½ Ⅷ ™ ℀ ／ 😀"
                    + " \u00ad e\u0301 \u0301a a\u200d \u0915\u094d\u200d שלום 1א aא عربي ٣ \u0378 \ufffd a。b \u1c89 %41 %c3%a9 %ff %2f %"
                    + " xn--bcher-kva XN--BCHER-KVA xn--zz xn-- xn--a xn--a- xn--ls8h xn--é a*b a!b";

    String text(String format) {
        String text = switch (format) {
            case "uri" -> url();
            case "date-time" -> dice.oneIn(5) ? leapSecond() : date() + dice.word("T T T t ␣ _ \n é ∅") + time();
            case "date" -> date();
            case "time" -> time();
            case "email", "idn-email" ->
                dice.joined(1, 3, ".", () -> dice.word("a a jörg a+b \"a␣b\" ∅ @")) + "@" + domain();
            case "hostname" -> dice.oneIn(8) ? longName() : dice.joined(1, 2, ".", () -> dice.word(LABELS));
            case "ipv4" -> ipv4();
            case "ipv6" -> ipv6();
            default -> new RandomPatterns(dice).pattern();
        };
        return dice.oneIn(4) ? dice.damaged(text, dice.word(DAMAGE)) : text;
    }

    private String url() {
        String host = switch (dice.random().nextInt(8)) {
            case 0 ->
                dice.joined(
                        1,
                        5,
                        ".",
                        () -> dice.word("0 1 255 256 0x 0xFF 077 08 65535 16777216 4294967295 4294967296 ∅"));
            case 1 -> "[" + ipv6() + "]";
            case 2 -> dice.word("∅ ∅ c: C| localhost");
            default -> domain();
        };
        return dice.word("https https https http HTTP ws ftp file file ipfs ipfs a+b.c ␣data 1a ∅") + ":"
                + dice.word("// // // // // ∅ / /// \\\\ /\\")
                + dice.word("∅ ∅ ∅ ∅ ∅ u@ u:p@ @ :@ é@@")
                + host
                + dice.word("∅ ∅ ∅ ∅ ∅ : :0 :80 :65535 :65536 :0000000080 :x :-1")
                + dice.word("∅ ∅ / /a␣b /é?a[]=1#x#y \\a ?q #f /100% ␣");
    }

    private String domain() {
        return dice.joined(1, 3, ".", () -> dice.oneIn(2) ? "dash" : dice.word(LABELS));
    }

    private String longName() {
        return dice.joined(1, 4, ".", () -> dice.word("a é 𝒜").repeat(dice.pick(List.of(63, 63, 63, 64))))
                + dice.word("∅ .");
    }

    private String date() {
        return dice.word("2024 2024 2026 2000 1900 0000 9999 999 +2024") + "-" + dice.word("01 02 02 04 12 12 00 13 2")
                + "-" + dice.word("01 01 28 28 29 30 31 00 32");
    }

    private String time() {
        return dice.word("00 10 10 23 23 24") + ":" + dice.word("00 30 59 59 59 60")
                + dice.word(":00 :00 :59 :59 :60 ∅")
                + dice.word("∅ ∅ ∅ ∅ . .5 .123 .123456 .123456 .1234567890123 ,5")
                + dice.word("Z Z Z z +00:00 -00:00 +01:00 -23:59 +24:00 +01:60 +0100 |01:00 ∅");
    }

    private String leapSecond() {
        return dice.word("2016-12-31 2017-01-01 2024-02-29 2024-02-28 0000-01-01 9999-12-31") + "T"
                + dice.word("23:59:60Z 23:59:60.5Z 00:59:60+01:00 18:29:60-05:30 23:59:60+01:00 23:58:60Z");
    }

    private String ipv4() {
        return dice.joined(
                dice.oneIn(8) ? 3 : 4,
                dice.oneIn(8) ? 5 : 4,
                ".",
                () -> dice.word("0 1 1 10 99 127 199 249 255 255 256 01"));
    }

    private String ipv6() {
        String text = dice.oneIn(3) ? groups(6, 8) : groups(0, 4) + "::" + groups(0, 4);
        return dice.oneIn(4) ? text + (text.endsWith(":") ? "" : ":") + ipv4() : text;
    }

    private String groups(int fewest, int most) {
        return dice.joined(fewest, most, ":", () -> dice.oneIn(30) ? "00001" : dice.word("0 1 db8 FFFF 0001"));
    }
}

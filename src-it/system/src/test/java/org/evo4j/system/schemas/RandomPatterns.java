package org.evo4j.system.schemas;

/** Regular expressions in and around Rust's syntax, and short texts that they may match. */
record RandomPatterns(Dice dice) {
    private static final String LITERALS =
            "a a a b b A k s z 0 1 _ - é É ß σ 😀 ␣ ] } , : & ~ # / \\. \\- \\\\ \\␣ \\# \\/"
                    + " \\n \\r \\t \\v \\cJ \\x41 \\u00e9 \\u{1F600} \\U000000e9 \\x{212a}";
    private static final String CLASSES = "\\d \\D \\w \\W \\s \\S \\pL \\PL \\p{Lu} \\P{Ll} \\p{Greek} \\p{sc=Latn}"
            + " \\p{gc!=Nd} \\p{scx:Hira} \\p{Emoji} \\p{is_alphabetic} \\p{White_Space} \\p{Age=6.0} \\p{Any}";
    private static final String PLACES =
            "^ $ \\A \\z \\b \\b \\B \\< \\> \\b{start} \\b{end} \\b{start-half} \\b{end-half}";
    private static final String FLAGS = "i i m s x x U R mR -u i-u -i is-m";
    private static final String DAMAGE =
            "∅ ∅ ( ) [ ] { } \\ | * ? - ^ ␣ # \n , : < P \\1 \\0 \\Q \\Z \\e \\é (?= (?<! (?#"
                    + " \\p{No␣such} \\ud83d \\x{11ffff} \\xe9 \\\\cA {,2} {3,2} [^] [] && -- \\b";
    private static final String CHARACTERS =
            "a a a a b b A B k K \u212a s ſ z 0 1 ٣ _ - . ] & é É ß ẞ σ ς Σ あ 😀 \u0301"
                    + " \u1c89 ␣ ␣ \n \n \r \t \u0085 \u00a0 \u2000 \u2003 \u2028 \u3000 \ufeff \u200d";

    String pattern() {
        String body = (dice.oneIn(4) ? "(?" + dice.word(FLAGS) + ")" : "") + choice(0);
        String pattern = dice.oneIn(3) ? "^(?:" + body + ")$" : body;
        return dice.oneIn(4) ? dice.damaged(pattern, dice.word(DAMAGE)) : pattern;
    }

    String text() {
        return dice.joined(0, dice.oneIn(2) ? 2 : 6, "", () -> dice.word(CHARACTERS));
    }

    private String choice(int depth) {
        return dice.joined(
                1, dice.oneIn(4) ? 3 : 1, "|", () -> dice.joined(dice.oneIn(20) ? 0 : 1, 3, "", () -> repeated(depth)));
    }

    private String repeated(int depth) {
        return atom(depth)
                + (dice.oneIn(3) ? dice.word("? * * + + *? ++ {0} {2} {1,} {2,} {0,2} {1,3}? {␣1␣,␣2␣}") : "");
    }

    private String atom(int depth) {
        return switch (dice.random().nextInt(depth < 2 ? 9 : 7)) {
            case 0, 1 -> dice.word(LITERALS);
            case 2 -> dice.word(CLASSES);
            case 3 -> dice.word(PLACES);
            case 4 -> dice.oneIn(4) ? "(?" + dice.word(FLAGS) + ")" : ".";
            case 5, 6 -> characterClass(0);
            default -> "(" + dice.word("∅ ∅ ?: ?<n> ?P<é.1> ?" + dice.word(FLAGS) + ":") + choice(depth + 1) + ")";
        };
    }

    private String characterClass(int depth) {
        return "[" + dice.word("∅ ∅ ^")
                + dice.joined(
                        1,
                        dice.oneIn(3) ? 3 : 1,
                        dice.word("&& -- ~~"),
                        () -> dice.joined(1, 3, "", () -> member(depth)))
                + "]";
    }

    private String member(int depth) {
        return switch (dice.random().nextInt(depth < 2 ? 8 : 7)) {
            case 0, 1 -> dice.word(LITERALS);
            case 2, 3 -> dice.word("a-z A-Z 0-9 a-k à-ÿ α-ω \\x00-\\x1f !-~");
            case 4, 5 -> dice.word(CLASSES);
            case 6 -> "[:" + dice.word("alpha ^alpha upper ^lower space word punct nothing") + ":]";
            default -> characterClass(depth + 1);
        };
    }
}

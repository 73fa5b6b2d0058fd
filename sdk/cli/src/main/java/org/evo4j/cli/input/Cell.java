package org.evo4j.cli.input;

import java.math.BigInteger;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * A cell of a table that is not empty. A spreadsheet saves what it shows, in its own language, so whatever may be rounded or
 * may mean two things is refused.
 *
 * @param pointIsDecimal whether the file has commas between cells, as those do that write 1.5 and not 1,5
 */
public record Cell(String text, boolean pointIsDecimal) {
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#(REF!|N/A|VALUE!|DIV/0!|NAME\\?|NUM!|NULL!|SPILL!|ERROR!|#{4,})");
    private static final Pattern ROUNDED = Pattern.compile("[+-]?\\d([.,]\\d+)?E[+-]\\d\\d+");
    private static final Pattern EXPONENT = Pattern.compile("[+-]?[\\d.,]+[eE][+-]?\\d+");
    private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[+-]?[1-9]\\d{0,2}([.,])\\d{3}");
    private static final Pattern PLAIN = Pattern.compile("([+-]?)(\\d{0,400})(?:[.,](\\d{1,400}))?");

    private static final Pattern FORMATTED_NUMBER =
            Pattern.compile("\\d{1,3}([,.'’\\h]\\d{3}){1,12}([.,]0{1,12})?|\\d+[.,]0+");
    private static final String MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
    private static final Pattern DATE =
            Pattern.compile("(\\d{4}([-/.])\\d\\d?\\2\\d\\d?|\\d\\d?([-/.])\\d\\d?\\3(\\d\\d){1,2})( \\d\\d?:.*)?" + "|"
                    + MONTH + "(-\\d\\d|[a-z]* \\d\\d?, \\d{4})|\\d\\d?[- ]" + MONTH + "[a-z]*([- ](\\d\\d){1,2})?");

    /** Returns the text as it stands. */
    public Value asText() {
        if (SPREADSHEET_ERROR.matcher(text).matches()) {
            throw refusal("is a spreadsheet's error; mend its formula, or widen its column");
        } else if (ROUNDED.matcher(text).matches()) {
            throw rounded();
        }
        return new Value.Text(text);
    }

    /** A key that changed with the format of its cell would make its write happen again. */
    public Value asKey() {
        if (FORMATTED_NUMBER.matcher(text).matches()) {
            throw refusal("is a formatted number, which another save may spell another way; format the column as text");
        }
        if (DATE.matcher(text).matches()) {
            throw refusal(
                    "is a date, which another save may spell another way; put a word before it, such as rent-2026-01-31");
        }
        // A file from a Mac may hold the same letters in another form.
        return new Cell(Normalizer.normalize(text, Normalizer.Form.NFC), pointIsDecimal).asText();
    }

    /** Returns an amount's text, which may have a unit. */
    public Value asAmount() {
        Value whole = asText();
        new Cell(text.replaceFirst("\\h*+\\p{L}++$", ""), pointIsDecimal).requireOneMeaning();
        return whole;
    }

    Value asDateText() {
        if (!text.matches("(?s)\\d{4}-\\d\\d-\\d\\d.*")) {
            throw unorderedDate();
        }
        return asText();
    }

    Value asInteger(boolean mayBeTime) {
        if (mayBeTime && Times.looksLikeOne(text)) {
            asDateText();
            return Value.of(Times.parse(text).toEpochMilli());
        }
        // In a whole number, 1.000 is more likely a thousand than one.
        Matcher number = new Cell(text, false).plain();
        if (number.group(3) != null && !number.group(3).matches("0+")) {
            throw refusal("is not a whole number");
        }
        return Json.parse(whole(number));
    }

    Value asNumber() {
        Matcher number = plain();
        return Json.parse(whole(number) + "." + Objects.requireNonNullElse(number.group(3), "0"));
    }

    Value asBoolean() {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "1" -> new Value.Bool(true);
            case "false", "no", "0" -> new Value.Bool(false);
            default -> throw refusal("is none of true, false, yes, no, 1 and 0");
        };
    }

    Value asJson() {
        if (!text.startsWith("[") && !text.startsWith("{")) {
            throw new DecodeException("a list or an object is written as JSON, such as [\"a\",\"b\"]");
        }
        return Json.parse(text);
    }

    private Matcher plain() {
        requireOneMeaning();
        Matcher number = PLAIN.matcher(text.replace('−', '-'));
        if (!number.matches() || (number.group(2).isEmpty() && number.group(3) == null)) {
            throw refusal(
                    "is not a plain number; write digits without a unit or a thousands separator, such as 1234.5");
        }
        return number;
    }

    private void requireOneMeaning() {
        Matcher either = THOUSANDS_OR_DECIMAL.matcher(text.replace('−', '-'));
        if (EXPONENT.matcher(text).matches()) {
            throw rounded();
        } else if (either.matches() && !(pointIsDecimal && either.group(1).equals("."))) {
            throw refusal("may have a thousands separator or a decimal one; write " + text.replaceAll("[.,]", "")
                    + " or " + text.replace(',', '.') + "0");
        }
    }

    private static String whole(Matcher number) {
        return (number.group(1).equals("-") ? "-" : "") + new BigInteger("0" + number.group(2));
    }

    private DecodeException rounded() {
        return refusal(
                "has an exponent, as when a spreadsheet rounds a long number; format the column as text, and enter all its digits");
    }

    private DecodeException unorderedDate() {
        return refusal("does not tell the order of day, month and year; write a date as 2026-01-31");
    }

    /** A long cell is not quoted, since it may be a key or a wallet's words. */
    private DecodeException refusal(String reason) {
        return new DecodeException((text.length() <= 40 ? "'" + text + "'" : "it") + " " + reason);
    }
}

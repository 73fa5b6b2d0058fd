package org.evo4j.identity;

import java.util.regex.Pattern;
import org.evo4j.DecodeException;

/** What a text given as an address looks like, so that an error can name the mix-up without quoting a secret. */
enum AddressForm {
    // Before IDENTIFIER, since an address without 0 or l is also 43 or 44 base58 characters.
    PLATFORM("a Platform address", "(?is)t?dash1.*"),
    CORE("a Core address", "[1-9A-HJ-NP-Za-km-z]{25,36}"),
    IDENTIFIER("an identity id", "[1-9A-HJ-NP-Za-km-z]{42,44}"),
    PRIVATE_KEY("a private key", "[1-9A-HJ-NP-Za-km-z]{51,52}");

    private final String description;
    private final Pattern pattern;

    AddressForm(String description, String pattern) {
        this.description = description;
        this.pattern = Pattern.compile(pattern);
    }

    /** Refuses a text that does not have this form. {@code hint} says what would. */
    void require(String text, String hint) {
        if (pattern.matcher(text).matches()) {
            return;
        }
        for (AddressForm other : values()) {
            if (other.pattern.matcher(text).matches()) {
                throw new DecodeException(
                        "this looks like " + other.description + ", not " + description + ", which " + hint);
            }
        }
        throw new DecodeException("this is not " + description + ", which " + hint);
    }

    DecodeException wrongChain(Chain found, Chain wanted) {
        return new DecodeException("this is " + description + " for " + found.label() + ", not for " + wanted.label());
    }
}

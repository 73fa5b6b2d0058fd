package org.evo4j.outbox.store;

import org.slf4j.LoggerFactory;

/** Loads JDBC drivers by name. Packing an application into one jar often keeps the service file of only one of them. */
final class Drivers {
    private Drivers() {}

    /** A driver registers itself as it loads. If it is missing, the first connection says so. */
    static void load(String className) {
        try {
            Class.forName(className);
        } catch (ClassNotFoundException e) {
            LoggerFactory.getLogger(Drivers.class).debug("{} is not on the class path", className);
        }
    }
}

/** `platter/os3` */
export {};

/** `platter/toss` */
export {};

function mpc = model
% Busbars 3 and 7 have the coupler 7. Line 2 ends in bay 8, with a switch to each: 8 is closed and 9 open.
mpc.version = '2';
mpc.baseMVA = 100;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	110	1	1.1	0.9;
	2	2	20	8	0	0	1	1	0	110	1	1.1	0.9;
	3	1	15	5	0	0	1	1	0	110	1	1.1	0.9;
	4	1	40	12	0	0	1	1	0	110	1	1.1	0.9;
	5	1	30	9	0	0	1	1	0	110	1	1.1	0.9;
	7	1	35	10	0	0	1	1	0	110	1	1.1	0.9;
	8	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	999	-999	1.04	100	1	999	0;
	2	60	0	999	-999	1.02	100	1	999	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	1	2	0.02	0.06	0.05	0	0	0	0	0	1;
	1	8	0.06	0.22	0.04	0	0	0	0	0	1;
	2	3	0.05	0.17	0.03	0	0	0	0	0	1;
	2	4	0.05	0.19	0.03	0	0	0	0	0	1;
	4	5	0.04	0.13	0.02	0	0	0	0	0	1;
	7	4	0.01	0.04	0.02	0	0	0	0	0	1;
	3	7	0	0	0	0	0	0	0	0	1;
	8	3	0	0	0	0	0	0	0	0	1;
	8	7	0	0	0	0	0	0	0	0	0;
];
